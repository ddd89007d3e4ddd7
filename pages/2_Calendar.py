from scheduler.ui.shell import open_page

session = open_page("Calendar", "Click a day to close it or to work it.")
