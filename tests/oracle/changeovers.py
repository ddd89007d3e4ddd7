"""The fewest changeovers of a tiny problem, by trying every task on every shaft on every day."""

from collections import defaultdict
from datetime import date
from functools import cache
from itertools import product, takewhile
from math import inf

from scheduler.domain.pricing import exact_penalty


def fewest_changeovers(problem, last_date):
    """The least count among the cheapest plans that end by `last_date`. There must be such a plan."""
    days = list(takewhile(lambda day: day <= last_date, problem.calendar.working_days(problem.settings.start)))
    sides = [(order, side) for order in problem.orders for side in order.side_names]
    names = [(order.order_id, side) for order, side in sides]
    shafts = range(1, problem.settings.capacity + 1)
    committed = defaultdict(dict)
    for task in problem.committed:
        committed[task.date][task.shaft] = names.index((task.order_id, task.side))

    def choices(day, shaft, left):
        held = [number for number, (_, held_shaft, _) in enumerate(left) if held_shaft == shaft]
        if shaft in committed[day]:
            return [committed[day][shaft]] if held in ([], [committed[day][shaft]]) else []
        if problem.is_out(shaft, day) or day <= (problem.frozen_until or date.min):
            return [] if held else [None]
        may_begin = (number for number, (order, _) in enumerate(sides) if problem.first_day(order) <= day)
        return held or [None, *(number for number in may_begin if left[number][2] and not left[number][1])]

    def after(day, work, left):
        """What is left of each side after this day's work, or None if the work breaks a rule."""
        following = []
        for number, (stage1, _, stage2) in enumerate(left):
            on = [shaft for shaft, each in zip(shafts, work, strict=True) if each == number]
            to_come = sum(number in tasks.values() for later, tasks in committed.items() if later > day)
            has_fixed_stage1 = any(task[2:5] == (*names[number], 1) for task in problem.committed)
            if stage1:
                if len(on) > 1 or (on and has_fixed_stage1 and committed[day].get(on[0]) != number):
                    return None
                following.append((stage1 - len(on), on[0] if on and stage1 > 1 else 0, stage2))
            elif len(on) > min(stage2 - to_come, problem.settings.max_shafts_of(sides[number][0]) or inf):
                return None
            else:
                following.append((0, 0, stage2 - len(on)))
        return tuple(following)

    def unfinished(left):
        return {order for (order, _), (_, _, stage2) in zip(sides, left, strict=True) if stage2}

    @cache
    def least(index, left, last_ran):
        if not (waiting := unfinished(left)):
            return 0, 0
        room = sum(problem.shafts_on(day) for day in days[index:])
        if sum(stage1 + stage2 for stage1, _, stage2 in left) > room:
            return inf, inf
        day, best = days[index], (inf, inf)
        if any(day > (problem.last_allowed_day(order) or day) for order in waiting):
            return best
        for work in product(*(choices(day, shaft, left) for shaft in shafts)):
            if len(work) - work.count(None) > problem.shafts_on(day) or not (following := after(day, work, left)):
                continue
            runs = tuple(old if new is None else new for old, new in zip(last_ran, work, strict=True))
            still_useful = tuple(each if each is not None and following[each][2] else None for each in runs)
            penalty, count = least(index + 1, following, still_useful)
            penalty += sum(exact_penalty(problem, order, day) for order in waiting - unfinished(following))
            best = min(best, (penalty, count + sum(old != new for old, new in zip(last_ran, runs, strict=True))))
        return best

    needs = (problem.work_left(order, side) for order, side in sides)
    setups = (problem.first_setups.get(shaft) for shaft in shafts)
    first = tuple((need.stage1_days, 0, need.stage2_days) for need in needs)
    return least(0, first, tuple(names.index(name) if name in names else None for name in setups))[1]
