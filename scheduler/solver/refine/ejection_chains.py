"""Simulated annealing on the sides' profiles, in which each move is an ejection chain.

A move begins with one change to one side, which in a full plant crowds a day and leaves a shaft idle on another. Other
sides then make way in turn, until no day and no lane is overbooked. A chain is undone as soon as it has cost more than
the Metropolis rule allows, or has taken too many tries. So between moves the plan always keeps every rule.
"""

import numpy as np

from scheduler.solver.model.arrays import Ints
from scheduler.solver.model.draft import UNPLACED
from scheduler.solver.refine.profiles import STAGE2, Profiles, Records
from scheduler.solver.runtime.jit import Seed, below, compiled, inlined, inner, uniform

NONE = -1
FAILED = 1e30  # the cost of a move that cannot be finished
TRIES = 25  # to relieve crowded days, in a move that began with a single shaft-day
NEAR, FARTHEST_SCAN = 8, 30  # days


@compiled
def anneal(plan: Profiles, trials: Records, movable: Ints, moves: int, temperature: float, seed: Seed) -> float:
    """Tries this many moves, each begun by one of the `movable` sides. Returns the change in cost."""
    trial, total = trials[0], 0.0
    for _ in range(moves):
        trial["cost"], trial["logged"] = 0.0, 0
        allowance = -temperature * np.log(1.0 - uniform(seed))
        _begin(plan, trial, movable[below(seed, len(movable))], allowance, seed)
        if not trial["logged"]:
            continue
        if _repair(plan, trial, allowance, seed):
            total += trial["cost"]
            _commit(plan, trial)
        else:
            _undo(plan, trial)
    return total


@inner
def _begin(plan: Profiles, trial: Records, number: int, allowance: float, seed: Seed) -> None:
    """Moves the side's stage 1, often towards its released place, or else one of its shaft-days."""
    side, kind = plan.sides[number], uniform(seed)
    jumps = 0.05 if trial["changeover"] else 0.3
    start, length = side["start"], side["length"]
    if length and kind < jumps:
        if side["home_start"] != UNPLACED and uniform(seed) < 0.6:
            start = side["home_start"] + (below(seed, 5) - 2 if uniform(seed) < 0.25 else 0)
            start = max(side["first"], min(start, side["last"] - length))
            lane = side["home_lane"]
        else:
            start = max(side["first"], min(start + _offset(seed, 2 * length), side["last"] - length))
            lane = _best_lane(plan, trial, number, start, uniform(seed) < 0.3, seed)
        if lane != NONE and (start != side["start"] or lane != side["lane"]):
            _move_stage1(plan, trial, number, start, lane, NONE, seed)
            if trial["cost"] < FAILED / 2 and uniform(seed) < 0.5:
                _swap_back(plan, trial, number, seed)
        return
    day = start if length and kind < jumps + 0.08 else _stage2_day(plan, number, seed)
    _hop(plan, trial, number, day, NONE, allowance, seed)


@inner
def _swap_back(plan: Profiles, trial: Records, number: int, seed: Seed) -> None:
    """Gives the side's old start to another side that starts on its new day, if it finds one."""
    side = plan.sides[number]
    day, vacated = side["start"], side["old_start"]
    for _ in range(min(20, plan.load[day])):
        other = plan.users[day, below(seed, plan.load[day])]
        it = plan.sides[other]
        if (
            other != number
            and it["length"]
            and it["start"] == day
            and it["first"] <= vacated <= it["last"] - it["length"]
        ):
            lane = _best_lane(plan, trial, other, vacated, False, seed)
            if lane != NONE:
                _move_stage1(plan, trial, other, vacated, lane, NONE, seed)
            return


@inner
def _stage2_day(plan: Profiles, number: int, seed: Seed) -> int:
    """One of the days on which the side has stage 2."""
    side = plan.sides[number]
    ready = side["start"] + side["length"]
    days = side["last"] + 1 - ready
    day = ready + below(seed, days)
    step = 1 if uniform(seed) < 0.5 else -1
    while not plan.cells[side["base"] + day]["stage2"]:
        day += step
        if day > side["last"]:
            day = ready
        elif day < ready:
            day = side["last"]
    return int(day)


@inlined
def _offset(seed: Seed, reach: int) -> int:
    """A step of up to `reach` days either way. Short ones are far the likeliest."""
    share = 2 * uniform(seed) - 1
    return int(share * share * share * reach) + (1 if share > 0 else -1)


@inner
def _repair(plan: Profiles, trial: Records, allowance: float, seed: Seed) -> bool:
    """Goes on with the chain. Returns whether it ended within the allowance, with nothing overbooked."""
    log = plan.log
    tries = TRIES + TRIES * trial["logged"] // 8
    while trial["cost"] <= allowance:
        crowded = blocked = idle = NONE
        for index in range(trial["logged"]):
            entry = log[index]
            if entry["change"] < 0:
                if plan.spare[entry["day"]] > 0 and (idle == NONE or uniform(seed) < 0.3):
                    idle = entry["day"]
            elif entry["lane"] != STAGE2 and plan.places[entry["lane"], entry["day"]]["room"] < 0:
                blocked = index
            elif plan.spare[entry["day"]] < 0:
                crowded = entry["day"]
        if blocked != NONE:
            tries -= 5
            if tries < 0 or not _make_way(plan, trial, log[blocked], seed):
                return False
        elif crowded == NONE:
            return True
        elif not plan.load[crowded]:
            return False
        else:
            last, before = log[trial["logged"] - 1]["side"], trial["logged"]
            while trial["logged"] == before:
                tries -= 1
                if tries < 0:
                    return False
                number = plan.users[crowded, below(seed, plan.load[crowded])]
                if number != last:
                    _hop(plan, trial, number, crowded, idle, allowance, seed)
    return False


@inner
def _make_way(plan: Profiles, trial: Records, entry: Records, seed: Seed) -> bool:
    """Moves another stage 1 out of the lane that `entry` has overbooked. Returns whether there was one."""
    day, mover = entry["day"], plan.sides[entry["side"]]
    load = plan.load[day]
    first = below(seed, load)
    for index in range(load):
        number = plan.users[day, first + index - (load if first + index >= load else 0)]
        side = plan.sides[number]
        start, length = side["start"], side["length"]
        if side["lane"] != entry["lane"] or number == entry["side"] or not start <= day < start + length:
            continue
        way = uniform(seed)
        if way < 0.25 and side["home_start"] != UNPLACED:
            start = side["home_start"]
        elif way < 0.45:
            start = mover["old_start"]
        elif way < 0.7:
            start = mover["start"] + mover["length"] if start > mover["start"] else mover["start"] - length
        start = max(side["first"], min(start, side["last"] - length))
        lane = _best_lane(plan, trial, number, start, False, seed)
        if way < 0.25 and side["home_start"] != UNPLACED and side["home_lane"] != side["lane"]:
            lane = side["home_lane"]
        _move_stage1(plan, trial, number, start, mover["old_lane"] if lane == NONE else lane, NONE, seed)
        return True
    return False


@inner
def _hop(plan: Profiles, trial: Records, number: int, day: int, idle: int, allowance: float, seed: Seed) -> None:
    """Has the side give up a shaft on `day` and take one on another, if that looks to be within the allowance.

    It aims most often at `idle`, a day that has a shaft to spare. A shaft taken on the day before stage 1, or given up
    on its first day, shifts stage 1 by a day.
    """
    side, cells = plan.sides[number], plan.cells
    start, length, base, last = side["start"], side["length"], side["base"], side["last"]
    ready = start + length
    kind = uniform(seed)
    if idle != NONE and kind < 0.7:
        to = idle
    elif kind > 0.95:
        to = start - 1 + below(seed, last + 2 - start)
    else:
        to = day + _offset(seed, NEAR)
    to = min(to, last)
    new_start = start
    if day >= ready:
        if not cells[base + day]["stage2"]:
            return
        if to < ready and length and start > side["first"] and (to < start or uniform(seed) < 0.5):
            new_start = to = start - 1
        else:
            to = max(to, ready)
    elif day == start and ready < last:
        new_start = start + 1
        to = max(to, ready + 1) if cells[base + ready]["stage2"] else ready
    elif day == ready - 1 and start > side["first"]:
        new_start = to = start - 1
    else:
        return
    if to == day or cells[base + to]["stage2"] >= cells[base + to]["limit"]:
        return
    if new_start < start and day >= ready and not cells[base + ready - 1]["limit"]:
        return

    cost = trial["cost"] + _cost(cells, trial, side, day, -1)
    cells[base + day]["width"] -= 1
    cost += _cost(cells, trial, side, to, 1)
    cells[base + day]["width"] += 1
    if day >= ready and cells[base + day]["stage2"] <= cells[base + day]["released"]:
        cost += trial["keep"]
    if to >= ready and cells[base + to]["stage2"] < cells[base + to]["released"]:
        cost -= trial["keep"]
    if cost > allowance + (trial["keep"] if new_start != start else 0.0):
        return

    if new_start != start:
        lane = side["lane"]
        if plan.places[lane, new_start if new_start < start else ready]["room"] <= 0 and uniform(seed) < 0.5:
            lane = _best_lane(plan, trial, number, new_start, False, seed)
            if lane == NONE:
                return
        _move_stage1(plan, trial, number, new_start, lane, to, seed)
        if day < ready:
            return
        to = ready - 1
    _book(plan, trial, number, day, STAGE2, -1)
    _book(plan, trial, number, to, STAGE2, 1)


@inner
def _move_stage1(plan: Profiles, trial: Records, number: int, start: int, lane: int, to: int, seed: Seed) -> None:
    """The stage 2 that would come too soon moves too: one shaft-day to `to` if that is given, the rest to good days."""
    side, cells = plan.sides[number], plan.cells
    old_start, old_lane, length, base = side["start"], side["lane"], side["length"], side["base"]
    ready = start + length
    for day in range(old_start, old_start + length):
        if lane != old_lane or not start <= day < ready:
            _book(plan, trial, number, day, old_lane, -1)
    for day in range(start, ready):
        if lane != old_lane or not old_start <= day < old_start + length:
            _book(plan, trial, number, day, lane, 1)
    if trial["cost"] >= FAILED / 2:
        return
    side["start"], side["lane"] = start, lane
    for day in range(old_start + length, ready):
        while cells[base + day]["stage2"] and trial["cost"] < FAILED / 2:
            _book(plan, trial, number, day, STAGE2, -1)
            if to == NONE:
                to = _best_day(plan, trial, number, seed)
            if to == NONE:
                trial["cost"] = FAILED
                return
            _book(plan, trial, number, to, STAGE2, 1)
            to = NONE


@inner
def _best_day(plan: Profiles, trial: Records, number: int, seed: Seed) -> int:
    """A cheap day for one more shaft of stage 2, with some chance in it. NONE if no day has a jig to spare."""
    side = plan.sides[number]
    ready = side["start"] + side["length"]
    best, least = NONE, FAILED
    for day in range(ready, min(side["last"] + 1, ready + FARTHEST_SCAN)):
        cell = plan.cells[side["base"] + day]
        if cell["stage2"] < cell["limit"]:
            cost = _cost(plan.cells, trial, side, day, 1) - trial["keep"] * (cell["stage2"] < cell["released"])
            cost += (trial["keep"] + trial["changeover"]) * 0.5 * (uniform(seed) - (plan.spare[day] > 0))
            if cost < least:
                best, least = day, cost
    return best


@inner
def _best_lane(plan: Profiles, trial: Records, number: int, start: int, any_lane: bool, seed: Seed) -> int:
    """The free lane where a stage 1 from `start` keeps most of the released plan, or NONE. Or else any lane at all."""
    side, places = plan.sides[number], plan.places
    if any_lane:
        return below(seed, len(places))
    best, least = NONE, FAILED
    for lane in range(len(places)):
        loss = -0.5 if lane == side["lane"] else 0.4 * uniform(seed)
        for day in range(start, start + side["length"]):
            place = places[lane, day]
            if place["room"] <= 0 and not (lane == side["lane"] and 0 <= day - side["start"] < side["length"]):
                loss = FAILED
                break
            if place["released"] == 2 * number:
                loss -= 1
            elif place["released"] > 0 and place["released"] % 2:
                other = plan.cells[plan.sides[place["released"] >> 1]["base"] + day]
                loss += 1 if other["stage2"] >= other["released"] else 0.3
        if loss < least:
            best, least = lane, loss
    return best


@inlined
def _cost(cells: Records, trial: Records, side: Records, day: int, change: int) -> float:
    """What one shaft more or fewer on that day adds, in changeovers and delay."""
    index = side["base"] + day
    width = cells[index]["width"] + min(0, change)  # without the shaft that comes or goes
    rises = int(width >= cells[index - 1]["width"]) - int(width < cells[index + 1]["width"])
    return float(change * (trial["changeover"] * rises + trial["delay"] * side["haste"] * day))


@inner
def _book(plan: Profiles, trial: Records, number: int, day: int, lane: int, change: int) -> None:
    """Adds or takes away one shaft-day, logs that, and charges it to the move."""
    if trial["logged"] == len(plan.log):
        trial["cost"] = FAILED
        return
    entry = plan.log[trial["logged"]]
    entry["side"], entry["day"], entry["lane"], entry["change"] = number, day, lane, change
    trial["logged"] += 1
    trial["cost"] += _cost(plan.cells, trial, plan.sides[number], day, change)
    trial["cost"] -= trial["keep"] * _count(plan, number, day, lane, change)


@inlined
def _count(plan: Profiles, number: int, day: int, lane: int, change: int) -> int:
    """Updates the counts for one shaft-day. Returns the gain in released places that are kept."""
    cell = plan.cells[plan.sides[number]["base"] + day]
    cell["width"] += change
    plan.spare[day] -= change
    if lane == STAGE2:
        before = min(cell["stage2"], cell["released"])
        cell["stage2"] += change
        return int(min(cell["stage2"], cell["released"]) - before)
    place = plan.places[lane, day]
    place["room"] -= change
    if place["released"] == 2 * number:
        return change
    if place["released"] < 0 or place["released"] % 2 == 0:
        return 0
    cell = plan.cells[plan.sides[place["released"] >> 1]["base"] + day]
    before = min(cell["stage2"], cell["released"])
    cell["released"] -= change
    return int(min(cell["stage2"], cell["released"]) - before)


@inner
def _undo(plan: Profiles, trial: Records) -> None:
    for index in range(trial["logged"]):
        entry = plan.log[index]
        side = plan.sides[entry["side"]]
        _count(plan, entry["side"], entry["day"], entry["lane"], -entry["change"])
        side["start"], side["lane"] = side["old_start"], side["old_lane"]


@inner
def _commit(plan: Profiles, trial: Records) -> None:
    """Entries that add are booked first, so that each one that takes away finds its side."""
    users, load = plan.users, plan.load
    for change in (1, -1):
        for index in range(trial["logged"]):
            entry = plan.log[index]
            if entry["change"] != change:
                continue
            number, day = entry["side"], entry["day"]
            if change > 0:
                users[day, load[day]] = number
            else:
                slot = 0
                while users[day, slot] != number:
                    slot += 1
                users[day, slot] = users[day, load[day] - 1]
            load[day] += change
            side = plan.sides[number]
            side["old_start"], side["old_lane"] = side["start"], side["lane"]
