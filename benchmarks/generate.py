"""Makes further order books of the same kinds as those in books/, and one of 10,000 orders.

python -m benchmarks.generate year-300 --seed 2 --out year-300-2.csv
"""

import argparse
from datetime import date, timedelta
from decimal import Decimal
from math import log
from pathlib import Path
from random import Random
from typing import NamedTuple

from scheduler.domain import Order, Problem, Settings
from scheduler.reports.csv_files import orders_csv

START = date(2024, 8, 1)
SHORTEST_LEAD_DAYS = 13
MEDIAN_UNIT_PRICE = 36


class Kind(NamedTuple):
    """`last_due` is the share of the time that the whole book takes, within which its due dates fall."""

    orders: int
    capacity: int
    median_quantity: int
    last_due: float


KINDS = {
    "small-12": Kind(12, 10, 400, 0.62),
    "month-28": Kind(28, 50, 1200, 0.8),
    "short-runs-60": Kind(60, 50, 220, 0.72),
    "long-runs-60": Kind(60, 50, 2000, 0.8),
    "half-year-120": Kind(120, 50, 1200, 0.86),
    "year-300": Kind(300, 50, 1200, 0.88),
    "plant-1000": Kind(1000, 200, 1200, 0.88),
    "group-10000": Kind(10_000, 1000, 1200, 0.88),
}


def generate(kind_name: str, seed: int) -> Problem:
    """A book with log-normal quantities and unit prices, and due dates spread evenly over too short a time."""
    kind, rng = KINDS[kind_name], Random(f"{kind_name} {seed}")
    settings = Settings(START, capacity=kind.capacity)
    quantities = [
        10 * max(1, round(rng.lognormvariate(log(kind.median_quantity / 10), 0.6))) for _ in range(kind.orders)
    ]
    shaft_days = sum(2 * (settings.stage1_days - (-quantity // settings.daily_output)) for quantity in quantities)
    last_due = max(SHORTEST_LEAD_DAYS, round(kind.last_due * shaft_days / kind.capacity * 7 / 5))
    orders = (
        Order(
            f"SO-{number:04}",
            quantity,
            Decimal(round(quantity * rng.lognormvariate(log(MEDIAN_UNIT_PRICE), 0.5))),
            START + timedelta(rng.randint(SHORTEST_LEAD_DAYS, last_due)),
        )
        for number, quantity in enumerate(quantities, 1)
    )
    return Problem(tuple(orders), settings)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("kind", choices=KINDS)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--out", type=Path, required=True, help="the orders file to write")
    args = parser.parse_args()
    problem = generate(args.kind, args.seed)
    args.out.write_bytes(orders_csv(problem.orders))
    print(f"Solve it with --start {START} --capacity {problem.settings.capacity}")


if __name__ == "__main__":
    main()
