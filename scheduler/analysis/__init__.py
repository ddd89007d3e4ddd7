"""The planner's questions, answered by callers of `solve`: what if, why late, and what can we promise."""

from scheduler.analysis.acceptance import Acceptance, accept, offer_dates
from scheduler.analysis.comparison import Comparison, compare
from scheduler.analysis.difference import Difference, Estimate, OrderChange
from scheduler.analysis.fewest_shafts import FewestShafts
from scheduler.analysis.input_changes import InputChange
from scheduler.analysis.lateness import LateOrder, cost_of_on_time, why_late, why_order_is_late
from scheduler.analysis.quotes import Quote, quote
from scheduler.analysis.remedies import Remedy, rank_remedies
from scheduler.analysis.sweeps import Sweep, SweepPoint, sweep

__all__ = [
    "Acceptance",
    "Comparison",
    "Difference",
    "Estimate",
    "FewestShafts",
    "InputChange",
    "LateOrder",
    "OrderChange",
    "Quote",
    "Remedy",
    "Sweep",
    "SweepPoint",
    "accept",
    "compare",
    "cost_of_on_time",
    "offer_dates",
    "quote",
    "rank_remedies",
    "sweep",
    "why_late",
    "why_order_is_late",
]
