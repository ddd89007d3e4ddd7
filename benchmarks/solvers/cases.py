"""The problems of the comparison, with the best that is known about each."""

import csv
import re
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from benchmarks.generate import KINDS, START, generate
from scheduler.domain import InputError, Order, Problem, Settings, WorkCalendar
from scheduler.intake import read_orders, read_outages

BOOKS = Path(__file__).parents[1] / "books"
with (BOOKS / "best-known.csv").open(encoding="utf-8") as table:
    OWN_BOOKS = {row["name"]: row for row in csv.DictReader(table)}
OUTSIDE_BOOKS = {
    "lens-16": ("lens-16.csv", Settings(START), "0.00", 188),
    "lens-16-on-30": ("lens-16.csv", Settings(START, capacity=30), "1378.09", None),
    "usaid-79": ("usaid-79.csv", Settings(date(2007, 1, 1), daily_output=500), "16315.77", None),
}
WT40_JOBS = 40


class Case(NamedTuple):
    """`changeovers` is the least that another method reached, for a plan of about the best known penalty."""

    name: str
    problem: Problem
    best_known: Decimal | None = None
    changeovers: int | None = None


def cases(name: str, outside: Path | None) -> Iterator[Case]:
    """The one case that `name` stands for; for wt40, every fifth of its instances."""
    kind, _, seed = name.partition(":")
    if kind in KINDS and seed.isdecimal():
        yield Case(name, generate(kind, int(seed)))
    elif row := OWN_BOOKS.get(name):
        yield _own_book(row)
    elif name not in OUTSIDE_BOOKS and not re.fullmatch(r"wt40(-\d+)?", name):
        raise InputError(f"There is no book {name}. --help lists them.")
    elif outside is None:
        raise InputError(f"{name} is other people's data. Give its folder with --outside.")
    elif name == "wt40":
        yield from islice(_weighted_tardiness(outside), 0, None, 5)
    elif name not in OUTSIDE_BOOKS:
        yield from (case for case in _weighted_tardiness(outside) if case.name == name)
    else:
        file, settings, best_known, changeovers = OUTSIDE_BOOKS[name]
        yield Case(name, Problem(_orders(outside / file), settings), Decimal(best_known), changeovers)


def _own_book(row: dict[str, str]) -> Case:
    figures = {name: int(row[name]) for name in ("capacity", "daily_output", "max_shafts") if row[name]}
    settings = Settings(date.fromisoformat(row["start"]), **figures)
    outages = read_outages((BOOKS / row["outages"]).read_bytes()).accepted() if row["outages"] else ()
    problem = Problem(_orders(BOOKS / row["file"]), settings, outages=outages)
    changeovers = int(row["changeovers"]) if row["changeovers"] else None
    return Case(row["name"], problem, Decimal(row["best_known"]), changeovers)


def _orders(path: Path) -> tuple[Order, ...]:
    return read_orders(path.read_bytes(), path.name).accepted()


def _weighted_tardiness(folder: Path) -> Iterator[Case]:
    """OR-Library's single-machine instances. On two shafts a job's sides run abreast, so the optima are the same."""
    numbers = map(int, (folder / "wt40.txt").read_text(encoding="ascii").split())
    rows = zip(*[numbers] * WT40_JOBS, strict=True)
    optima = (folder / "wtopt40.txt").read_text(encoding="ascii").split()
    settings = Settings(START, stage1_days=0, daily_output=1, penalty_rate=Decimal(1), penalty_period=1, capacity=2)
    for index, optimum in enumerate(optima):
        jobs = zip(next(rows), next(rows), next(rows), strict=True)
        orders = tuple(
            Order(f"J{number}", length, Decimal(weight), START + timedelta(due - 1))
            for number, (length, weight, due) in enumerate(jobs, 1)
        )
        yield Case(f"wt40-{index + 1}", Problem(orders, settings, WorkCalendar(weekend=frozenset())), Decimal(optimum))
