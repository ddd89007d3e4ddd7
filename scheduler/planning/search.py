"""The search for a scenario's plan. It runs in a job's thread, and goes on from wherever it last left off."""

import time
from dataclasses import dataclass, fields, replace
from functools import cached_property

from scheduler.domain import InputError, Problem, Result
from scheduler.domain.settings import EARLIEST_FINISH
from scheduler.planning.jobs import Control
from scheduler.planning.releasing import is_in_force, is_releasable, refined
from scheduler.solver import solve
from scheduler.store import KeptPlan, Scenario, Workspace

USUAL_SECONDS = 30.0
LONGER_SECONDS = 120.0
_LEAST_SECONDS = 3.0  # a shorter search would end before it had got back to where the last one was
_PAUSE_PER_SHAFT_DAY, _LONGEST_PAUSE = 1e-4, 3.0


@dataclass(frozen=True)
class Search:
    """Takes the cached plan, searches while that is worth it, refines the best plan and stores it.

    `earlier` is the plan that was last shown, which may be for other inputs. `seconds` is the time to search for; by
    default it is what the cached plan has not yet had of the usual time.
    """

    workspace: Workspace
    scenario: Scenario
    earlier: KeptPlan | None = None
    seconds: float | None = None

    @property
    def key(self) -> object:
        """Searches with equal keys are for the same plan. Raises InputError if the scenario gives no problem."""
        return self.scenario.id, self.scenario.release_id, self.scenario.problem()

    def __call__(self, control: Control[KeptPlan]) -> KeptPlan:
        plan = self._known()
        if plan:
            control.report(plan)
        seconds = self._seconds_left(plan) if self.seconds is None else self.seconds
        if plan is None or seconds:
            plan = self._searched(plan, seconds, control)
            control.report(plan)
        if not is_releasable(self.scenario, plan):
            control.say(doing := self._refining_status())
            # Stop ends only the search, so that the plan which the planner is left with can be released.
            plan = refined(self.scenario, plan, control.abandoned, lambda status: control.say(status or doing))
            control.report(plan)
        return self._kept(plan, control)

    @cached_property
    def _earlier_or_saved(self) -> KeptPlan | None:
        """A new tab has shown no plan yet."""
        return self.earlier or self.workspace.own_plan(self.scenario.id)

    def _known(self) -> KeptPlan | None:
        problem = self.scenario.problem()
        kept = self.workspace.kept_plan(problem)
        earlier = self.earlier if kept else self._earlier_or_saved
        if earlier and earlier.result.problem == problem:
            return earlier.merged_with(kept)  # it may not have been saved
        if kept is None and earlier and _have_the_same_plans(problem, earlier.result.problem):
            return KeptPlan(replace(earlier.result, problem=problem))
        return kept

    def _seconds_left(self, known: KeptPlan | None) -> float:
        if known is None:
            return USUAL_SECONDS
        if known.agreed or known.result.status == "optimal" or is_in_force(self.scenario, known.result):
            return 0
        seconds = USUAL_SECONDS - known.result.seconds
        return seconds if seconds > _LEAST_SECONDS else 0

    def _searched(self, known: KeptPlan | None, seconds: float, control: Control[KeptPlan]) -> KeptPlan:
        spent = known.result.seconds if known else 0.0

        def with_known(found: Result) -> KeptPlan:
            best = KeptPlan(found).merged_with(known)
            result = best.result.with_proof(best.result.lower_bound, spent + found.seconds, found.notes)
            return replace(best, result=result)

        start, released = known or self._earlier_or_saved, self.scenario.situation.released_plan
        return with_known(
            solve(
                self.scenario.problem(),
                time_limit=seconds,
                seed=round(spent),  # the same seed would tread the same path again
                start_from=start.result.plan if start else released,
                stay_close_to=released,
                on_progress=lambda found: control.report(with_known(found)),
                on_status=control.say,
                cancel=control.cancel,
                refine=False,
            )
        )

    def _refining_status(self) -> str:
        if self.scenario.release_id:
            return "Keeping close to the released plan"
        return "Moving work earlier" if self.scenario.settings.prefer == EARLIEST_FINISH else "Cutting the changeovers"

    def _kept(self, plan: KeptPlan, control: Control[KeptPlan]) -> KeptPlan:
        result = plan.result
        control.say("Saving the plan")
        if control.abandoned.is_set():
            give_way(result.problem)
        try:
            self.workspace.keep_plan(plan, self.scenario.id if self._is_still_wanted() else None)
        except InputError as error:
            notes = (*result.notes, f"This plan is not saved, so download it if you need it. {error}")
            return replace(plan, result=result.with_proof(result.lower_bound, result.seconds, notes))
        return plan

    def _is_still_wanted(self) -> bool:
        """A search that was cancelled can end after the next one, and must not then replace the scenario's plan."""
        try:
            return self.workspace.scenario(self.scenario.id).problem() == self.scenario.problem()
        except InputError:
            return False


def better_plan(workspace: Workspace, shown: Result) -> KeptPlan | None:
    """A cheaper plan or a higher bound that a sweep, a question or another tab has come upon since the search ended."""
    kept = workspace.kept_plan(shown.problem)
    if kept and (kept.result.total_penalty, -kept.result.lower_bound) < (shown.total_penalty, -shown.lower_bound):
        return kept
    return None


def give_way(problem: Problem) -> None:
    """Let the first picture of a new plan be drawn. Python runs one thread at a time, so side work would delay it."""
    time.sleep(min(_LONGEST_PAUSE, _PAUSE_PER_SHAFT_DAY * problem.shaft_days))


def _have_the_same_plans(one: Problem, other: Problem) -> bool:
    """The preference, the machines' names and the setups only choose among plans, so plan and bound carry over."""
    settings = replace(other.settings, prefer=one.settings.prefer, machines=one.settings.machines)
    rest = (field.name for field in fields(Problem) if field.name not in ("settings", "setups"))
    return settings == one.settings and all(getattr(one, name) == getattr(other, name) for name in rest)
