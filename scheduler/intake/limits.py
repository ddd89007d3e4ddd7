"""The largest files that are read. Each limit lies well above real use."""

MEGABYTE = 2**20
MAX_FILE_BYTES = 20 * MEGABYTE
MAX_SCHEDULE_BYTES = 500 * MEGABYTE  # room for the largest plan that can be written
MAX_UNPACKED_BYTES = 100 * MEGABYTE
MAX_ROWS = 30_000  # that hold something: headings, totals and notes count too
MAX_BLANK_LINES = 2**20  # as many rows as a spreadsheet has
MAX_COLUMNS = 1_000
MAX_LINE_LENGTH = 200_000
MAX_SHEET_AREA = 10_000_000  # cells in the rectangle from A1 that holds a sheet's values
HEADER_ROWS = 100  # the headings are looked for in so many rows
