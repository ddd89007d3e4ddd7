"""The solver's settings. Each part can be switched off, so that a benchmark can show what it is worth."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Parameters:
    """Temperatures and reduced costs are shares of a typical order's penalty for one period."""

    start_from_prices: bool = True  # a run over the whole book begins with each order's choice at the daily prices
    price_share: float = 1.0  # of the daily prices that an order pays when a run begins; it falls to 0
    most_reduced_cost: float = 0.4  # no move raises an order's reduced cost by more
    stretches: bool = True  # runs over a few weeks of the best plan, between those over the whole book
    price_noise: float = 0.1  # the most that the reduced costs are perturbed for such a run
    evictions: int = 2  # tried in a repair that would otherwise fail
    tidy_share: float = 0.1  # of the moves under overload only place an order again
    sequence_search: bool = True  # for plants in which one order outlasts a penalty period
    branch_and_price: bool = True
    subplant_orders: int = 1_000  # a book of twice as many is first planned in subplants of about this size

    hottest: float = 0.09
    cooling: float = 6.0  # the first temperature of a run, over its last
    softest: float = 0.12  # the factor on the weights of the violations when a run begins
    strictest: float = 20.0  # and when it ends
    overload_days: float = 6.0  # a shaft-day of overload weighs as much as one of backlog for this many days
    first_moves_per_order: int = 300
    stretch_moves_per_order: int = 500
    stretch_days: int = 22
    stretch_share: float = 2.5  # the moves on stretches in each round, over those on the whole book
