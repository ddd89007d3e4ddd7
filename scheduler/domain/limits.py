"""The largest problem that Shaftplan accepts. Each limit lies well above real use."""

MAX_ORDERS = 20_000
MAX_SHAFTS = 2_000
MAX_WORKING_DAYS = 10_000
MAX_SHAFT_DAYS = 5_000_000
MAX_QUANTITY = 10**12
MAX_REVENUE = 10**15
MAX_PENALTY_RATE = 100
MAX_PENALTY_PERIOD = 3_660
MAX_DAYS = 3_660  # of shipping, and of the lateness limit
FIRST_YEAR, LAST_YEAR = 1900, 2999  # of a plan's start
