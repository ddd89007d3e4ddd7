"""What a foreman asks of a plan, beyond the rules."""

from collections import Counter, defaultdict
from datetime import date
from itertools import pairwise, takewhile

from scheduler.domain.settings import EARLIEST_FINISH


def assert_a_foreman_would_accept(problem, plan):
    if problem.settings.prefer == EARLIEST_FINISH:  # a shaft may stand idle to save a changeover
        assert not could_run_sooner(problem, plan)
    if not problem.outages and not problem.committed:  # either can force a side off its shaft
        assert_sides_keep_their_shafts(problem, plan)


def could_run_sooner(problem, plan):
    """The stage-2 tasks, pinned ones apart, that wait while they have their material, a spare jig and an idle shaft."""
    load = Counter(task.date for task in plan.tasks)
    frozen_until = problem.frozen_until or date.min
    idle_days = [day for day in _days(problem, plan) if day > frozen_until and load[day] < problem.shafts_on(day)]
    stage1_ends = {(task.order_id, task.side): task.date for task in plan.tasks if task.stage == 1}
    jigs_in_use = Counter((task.order_id, task.side, task.date) for task in plan.tasks if task.stage == 2)

    def could_run(task, day):
        order = problem.orders_by_id[task.order_id]
        jigs = problem.settings.max_shafts_of(order) or problem.settings.capacity
        is_ready = day > stage1_ends.get((task.order_id, task.side), date.min) and day >= problem.first_day(order)
        return is_ready and jigs_in_use[task.order_id, task.side, day] < jigs

    return [
        task
        for task in plan.tasks
        if task.stage == 2 and task not in problem.pinned
        if any(day < task.date and could_run(task, day) for day in idle_days)
    ]


def assert_sides_keep_their_shafts(problem, plan):
    """From one day to the next a side may gain shafts or give some up, but not both."""
    shafts = defaultdict(lambda: defaultdict(set))
    for task in plan.tasks:
        shafts[task.date][task.order_id, task.side].add(task.shaft)
    for day, following in pairwise(_days(problem, plan)):
        for side, before in shafts[day].items():
            assert before <= shafts[following][side] or shafts[following][side] <= before


def _days(problem, plan):
    return takewhile(lambda day: day <= plan.last_date, problem.calendar.working_days(problem.settings.start))
