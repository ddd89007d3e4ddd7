"""From the text of a cell to a date, a number or a word, and the format that a whole column is written in."""
