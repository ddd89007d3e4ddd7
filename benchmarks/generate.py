"""Makes further order books of the same kinds as those in books/, and one of 10,000 orders.

python -m benchmarks.generate year-300 --seed 2 --out year-300-2.csv
"""

import argparse
from dataclasses import replace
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

# What the parts of a shop book are drawn from, each entry being as likely as the next.
SHOP_PARTS = {
    "daily_output": (60, 100, 100, 150),
    "stage1_days": (0, 0, 4, 8, 8, 8, 8, 12),
    "sides": (1, 2, 2, 2, 2, 2, 2),
    "max_shafts": (2, 3, 4, 4, 6, 8, 12),
}
SHARE_WAITING_FOR_MATERIAL = 0.6
MATERIAL_LEAD_DAYS = (18, 50)  # before the due date


class Kind(NamedTuple):
    """`last_due` is the share of the time that the whole book takes, within which its due dates fall.

    A `shop` book has material dates and parts that differ. `max_shafts` is the plant's jig limit.
    """

    orders: int
    capacity: int
    median_quantity: int
    last_due: float
    shop: bool = False
    max_shafts: int | None = None


KINDS = {
    "small-12": Kind(12, 10, 400, 0.62),
    "month-28": Kind(28, 50, 1200, 0.8),
    "short-runs-60": Kind(60, 50, 220, 0.72),
    "long-runs-60": Kind(60, 50, 2000, 0.8),
    "half-year-120": Kind(120, 50, 1200, 0.86),
    "year-300": Kind(300, 50, 1200, 0.88),
    "plant-1000": Kind(1000, 200, 1200, 0.88),
    "group-10000": Kind(10_000, 1000, 1200, 0.88),
    "month-28-jigs": Kind(28, 50, 1200, 0.8, max_shafts=4),
    "half-year-120-jigs": Kind(120, 50, 1200, 0.86, max_shafts=6),
    "shop-12": Kind(12, 10, 800, 0.62, shop=True),
    "shop-30": Kind(30, 40, 1200, 0.7, shop=True),
    "shop-120": Kind(120, 50, 1200, 0.8, shop=True),
    "shop-300": Kind(300, 50, 1200, 0.85, shop=True),
    "shop-1000": Kind(1000, 200, 1200, 0.85, shop=True),
}


def generate(kind_name: str, seed: int) -> Problem:
    """A book with log-normal quantities and unit prices, and due dates spread evenly over too short a time."""
    kind, rng = KINDS[kind_name], Random(f"{kind_name} {seed}")
    settings = Settings(START, capacity=kind.capacity, max_shafts=kind.max_shafts)
    quantities = [
        10 * max(1, round(rng.lognormvariate(log(kind.median_quantity / 10), 0.6))) for _ in range(kind.orders)
    ]
    orders = [Order(f"SO-{number:04}", quantity, Decimal(0), START) for number, quantity in enumerate(quantities, 1)]
    if kind.shop:
        orders = [replace(order, **{name: rng.choice(each) for name, each in SHOP_PARTS.items()}) for order in orders]
    shaft_days = Problem(tuple(orders), settings).shaft_days
    last_due = max(SHORTEST_LEAD_DAYS, round(kind.last_due * shaft_days / kind.capacity * 7 / 5))
    orders = [
        replace(
            order,
            revenue=Decimal(round(order.quantity * rng.lognormvariate(log(MEDIAN_UNIT_PRICE), 0.5))),
            due_date=START + timedelta(rng.randint(SHORTEST_LEAD_DAYS, last_due)),
        )
        for order in orders
    ]
    return Problem(tuple(_with_material_date(rng, order) if kind.shop else order for order in orders), settings)


def _with_material_date(rng: Random, order: Order) -> Order:
    day = order.due_date - timedelta(rng.randint(*MATERIAL_LEAD_DAYS))
    return replace(order, material_date=day) if day > START and rng.random() < SHARE_WAITING_FOR_MATERIAL else order


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("kind", choices=KINDS)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--out", type=Path, required=True, help="the orders file to write")
    args = parser.parse_args()
    problem = generate(args.kind, args.seed)
    args.out.write_bytes(orders_csv(problem.orders))
    jigs = f" --max-shafts {problem.settings.max_shafts}" if problem.settings.max_shafts else ""
    print(f"Solve it with --start {START} --capacity {problem.settings.capacity}{jigs}")


if __name__ == "__main__":
    main()
