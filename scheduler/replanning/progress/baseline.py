"""The plan that the plant has been following, whether it comes from a release or from files."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from scheduler.domain import SIDES, Order, Plan, ShaftSetup, Side, SideProgress, Task
from scheduler.replanning.state import FinishedOrder, Release

SideKey = tuple[str, Side]


@dataclass(frozen=True)
class Baseline:
    """A plan in force from `start`, and the work done before it. `last_made` is the day of a side's latest part.

    Lengths and quantities are read off the plan itself, because settings and orders may have changed since it was made.
    """

    start: date
    plan: Plan = field(default_factory=Plan)
    progress: tuple[SideProgress, ...] = ()
    last_made: Mapping[SideKey, date] = field(default_factory=dict)
    orders: tuple[Order, ...] = ()
    finished: tuple[FinishedOrder, ...] = ()
    setups: tuple[ShaftSetup, ...] = ()

    @classmethod
    def of(cls, release: Release, today: date) -> "Baseline":
        problem = release.result.problem
        # Until the plant sets out on this plan, a stage 1 that it restarts can still be saved by ending the outage.
        lost = set(problem.interrupted) if today > release.start else set()
        progress = tuple(done for done in problem.progress if done not in lost)
        setups = problem.setups
        if today > release.start:  # a side's progress, which also names a shaft, is about to leave with its order
            setups = tuple(ShaftSetup(shaft, *key) for shaft, key in problem.first_setups.items())
        return cls(release.start, release.result.plan, progress, orders=problem.orders, setups=setups).with_finished(
            release.finished
        )

    @cached_property
    def stage1_lengths(self) -> dict[SideKey, int]:
        """For each side with stage 1 in the plan, its days in all."""
        days = Counter(key_of(task) for task in self.plan.tasks if task.stage == 1)
        for done in self.progress:
            if key_of(done) in days:
                days[key_of(done)] += done.stage1_days_done
        return dict(days)

    @cached_property
    def quantities(self) -> dict[str, int]:
        """What each order comes to when the plan is done."""
        sides = Counter({key_of(done): done.quantity_made for done in self.progress})
        for task in self.plan.tasks:
            sides[key_of(task)] += task.quantity
        return {order_id: max(sides[order_id, side] for side in SIDES) for order_id, _ in sides}

    @cached_property
    def sides(self) -> frozenset[SideKey]:
        """Every side that the plan has, or that had begun before it."""
        return frozenset([*map(key_of, self.progress), *map(key_of, self.plan.tasks)])

    def with_finished(self, finished: Sequence[FinishedOrder]) -> "Baseline":
        """The same, with these orders on record as complete before the plan."""
        progress, last_made = {key_of(done): done for done in self.progress}, dict(self.last_made)
        for each in finished:
            for key in ((each.order.order_id, side) for side in each.order.side_names):
                progress.setdefault(key, SideProgress(*key, quantity_made=each.order.quantity, stage1_finished=True))
                last_made.setdefault(key, each.completion_date)
        orders = (*(each.order for each in finished), *self.orders)
        return replace(
            self, progress=tuple(progress.values()), last_made=last_made, orders=orders, finished=tuple(finished)
        )

    def settled(self, done: SideProgress) -> SideProgress:
        """A begun side for which the plan has no more stage 1 is past it, however long stage 1 becomes later."""
        is_past = has_begun(done) and key_of(done) not in self.stage1_lengths
        return replace(done, stage1_finished=True) if is_past else done


def key_of(work: Task | SideProgress) -> SideKey:
    return work.order_id, work.side


def has_begun(done: SideProgress) -> bool:
    return bool(done.stage1_days_done or done.quantity_made or done.stage1_finished)
