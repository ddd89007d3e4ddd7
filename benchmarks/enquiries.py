"""Compares `accept` with taking enquiries one at a time, in order of margin.

python -m benchmarks.enquiries

The enquiries are drawn like the book's own orders, with margins from 2% to 20% of their revenue. Their dates are up to
half the book's span later, so that some fall in its busy weeks and some after them.

One at a time, an enquiry is taken if its margin exceeds the penalty that it adds to those taken before it; under the
second aim, if it adds none. That way starts from a finished plan for the book, and gets twice the time, shared among
the enquiries. `accept` starts cold. Both gains count from the best plan that either has found for the book.

The first answer is the first that takes an enquiry; where none is taken, the target for it does not apply.
"""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from math import inf
from pathlib import Path
from random import Random
from time import perf_counter
from typing import Literal, NamedTuple

from benchmarks.generate import START, generate
from scheduler import Enquiry, accept
from scheduler.analysis import Acceptance
from scheduler.analysis.acceptance import margins_of
from scheduler.analysis.carry import improved
from scheduler.analysis.effort import Effort
from scheduler.analysis.variants import with_added
from scheduler.domain import ConflictError, Problem, Result, Settings
from scheduler.intake import read_orders
from scheduler.solver import warm_up

BOOKS = Path(__file__).parent / "books"


class Case(NamedTuple):
    """The target is that the `awaited` answer comes within `seconds`."""

    enquiries: int
    awaited: Literal["first", "proven"]
    seconds: float


CASES = {"month-28": Case(10, "proven", 10), "shop-120": Case(40, "first", 3)}


def draw_enquiries(kind: str, number: int, seed: int) -> list[Enquiry]:
    rng = Random(f"enquiries {seed}")
    orders, enquiries = generate(kind, seed).orders, []
    span = (max(order.due_date for order in orders) - START).days
    for place, order in enumerate(rng.sample(orders, number), 1):
        asked = order.due_date + timedelta(rng.randint(0, span // 2))
        margin = order.revenue * rng.randint(2, 20) / 100
        enquiries.append(Enquiry(replace(order, order_id=f"ENQ-{place:02}", due_date=asked), margin))
    return enquiries


def one_at_a_time(book: Result, enquiries: Sequence[Enquiry], no_added_penalty: bool, seconds: float) -> Result:
    margins, plan = margins_of(enquiries, 0), book
    for enquiry in sorted(enquiries, key=lambda each: -margins[each.order.order_id]):
        problem = with_added(plan.problem, [replace(enquiry.order, must_be_on_time=True)])
        try:
            with_it = Effort(seconds / len(enquiries)).search(problem, [plan])
        except ConflictError:
            continue
        plan = improved(plan, with_it)
        added = with_it.total_penalty - plan.total_penalty
        if added <= 0 or (added < margins[enquiry.order.order_id] and not no_added_penalty):
            plan = with_it
    return plan


def measure(name: str, seed: int, no_added_penalty: bool, limit: float) -> str:
    path = BOOKS / f"{name}.csv"
    problem = Problem(read_orders(path.read_bytes(), path.name).accepted(), Settings(START))
    case, times = CASES[name], dict[str, float]()
    enquiries = draw_enquiries(name, case.enquiries, seed)

    def note(so_far: Acceptance) -> None:
        if so_far.taken:
            times.setdefault("first", perf_counter() - began)
        if so_far.proven:
            times.setdefault("proven", perf_counter() - began)

    began = perf_counter()
    answer = accept(problem, enquiries, no_added_penalty=no_added_penalty, time_limit=limit, on_progress=note)
    times["final"] = perf_counter() - began
    book = answer.difference.before
    greedy = one_at_a_time(book, enquiries, no_added_penalty, 2 * limit)
    book = improved(book, greedy)

    def gain(result: Result) -> str:
        taken = answer.margins.keys() & result.problem.orders_by_id.keys()
        margin = sum((answer.margins[order_id] for order_id in taken), Decimal())
        return f"{margin - result.total_penalty + book.total_penalty:,.2f} ({len(taken)})"

    met = "yes" if times.get(case.awaited, inf) <= case.seconds else "no"
    cells = (
        f"{name}, {len(enquiries)} enquiries",
        str(seed),
        "no added penalty" if no_added_penalty else "net gain",
        gain(answer.result),
        gain(greedy),
        "proven" if answer.proven else f"{answer.most_net_gain:,.2f}",
        *(f"{times[which]:.1f}" if which in times else "" for which in ("first", "proven", "final")),
        f"{case.awaited} in {case.seconds:g} s: {met}" if answer.taken or case.awaited == "proven" else "",
    )
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--books", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--seeds", type=int, default=2, help="the number of lists of enquiries for each book")
    parser.add_argument("--time-limit", type=float, default=15.0, help="seconds for one answer")
    args = parser.parse_args()
    warm_up()
    gains, times = "Gain (taken) | One at a time | Most possible", "First, s | Proven, s | Final, s"
    print(f"| Book | Seed | Aim | {gains} | {times} | Target met |")
    print("| --- | ---: | --- | ---: | ---: | ---: | ---: | ---: | ---: | --- |")
    for name in args.books:
        for seed in range(1, args.seeds + 1):
            for no_added_penalty in (False, True):
                print(measure(name, seed, no_added_penalty, args.time_limit), flush=True)


if __name__ == "__main__":
    main()
