"""What a table holds, in which columns, and the values in them."""
