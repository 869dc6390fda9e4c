"""Records to bytes, and a table to the file that a firm sends."""
