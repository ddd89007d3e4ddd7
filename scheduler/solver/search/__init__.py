"""The compiled search for good plans."""

from datetime import date
from decimal import Decimal
from time import monotonic


def warm_up() -> None:
    """Calls every kernel of the search and of the bounds on a tiny problem, which compiles or loads it."""
    import numpy as np

    from scheduler.domain import Order, Problem, Settings
    from scheduler.solver.bounds.pricing import new_pricing_problem, write_columns
    from scheduler.solver.bounds.subgradient import Prices
    from scheduler.solver.construct.priorities import fitted
    from scheduler.solver.incumbent import Incumbent
    from scheduler.solver.parameters import Parameters
    from scheduler.solver.runtime.clock import Clock
    from scheduler.solver.runtime.jit import new_seed
    from scheduler.solver.search.rounds import Search
    from scheduler.solver.search.sequence import best_sequence

    start = date(2024, 1, 1)
    orders = tuple(Order(name, 1, Decimal(1), start) for name in "12")
    incumbent = Incumbent(*fitted(Problem(orders, Settings(start, stage1_days=1, penalty_period=1, capacity=1))))
    prices, none = Prices(incumbent.instance, incumbent.options()), np.zeros(0, np.int64)
    list(prices.ascend(1, 0.1, 60))
    write_columns(
        new_pricing_problem(prices.instance, prices.options), prices.by_day, none, none, none, none.reshape(0, 2)
    )
    parameters = Parameters(first_moves_per_order=1, sequence_search=False)
    list(Search(incumbent, prices, Clock(monotonic() + 600), 0, parameters).round(0))
    list(best_sequence(incumbent.instance, incumbent.earliest, np.arange(2), 1, 1.0, new_seed(0)))
