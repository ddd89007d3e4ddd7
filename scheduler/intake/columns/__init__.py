"""The steps that every kind of table shares: its sheet, headings, columns, rows and values."""
