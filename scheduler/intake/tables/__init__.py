"""One file for each kind of table: its fields, and how their values become records."""
