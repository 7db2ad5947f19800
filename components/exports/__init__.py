"""The report and the spreadsheets."""
