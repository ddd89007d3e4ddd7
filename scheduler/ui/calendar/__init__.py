"""The Calendar page: working days, and shafts that are out."""
