"""What identifies and sorts a row of any layout, and the filters on rows."""
