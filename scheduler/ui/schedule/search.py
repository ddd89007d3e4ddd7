"""The search behind the Schedule page. It runs in a job's thread, and goes on from wherever it last left off."""

from dataclasses import dataclass
from decimal import Decimal

from scheduler.domain import InputError, Plan, Problem, Result
from scheduler.solver import dispatch, solve
from scheduler.store import Workspace
from scheduler.ui.jobs_thread import Control

USUAL_SECONDS = 30.0
LONGER_SECONDS = 120.0
_SHORT_SECONDS = 3.0
RULES = {"earliest due first": "earliest-due", "longest first": "longest"}


@dataclass(frozen=True)
class Search:
    """`start_from` is the plan for the inputs before these. A `longer` search adds to one that has run its time."""

    workspace: Workspace
    scenario_id: int
    problem: Problem
    released: Plan | None = None
    start_from: Plan | None = None
    longer: bool = False

    def __call__(self, control: Control[Result]) -> Result:
        known = self.workspace.result_for(self.problem)
        if known:
            control.report(known)
        seconds = self._seconds_to_spend(known)
        if known and not seconds:
            return self._kept(known, control)
        found = solve(
            self.problem,
            time_limit=seconds,
            seed=round(known.seconds) if known else 0,  # the same seed would tread the same path again
            start_from=known.plan if known else self.start_from or self.released,
            stay_close_to=self.released,
            on_progress=lambda better: control.report(_best_of(known, better)),
            on_status=control.say,
            cancel=control.cancel,
        )
        return self._kept(_best_of(known, found), control)

    def _seconds_to_spend(self, known: Result | None) -> float:
        if self.longer:
            return LONGER_SECONDS
        if known is None:
            return USUAL_SECONDS
        if known.plan == self.released:
            return 0
        seconds_left = USUAL_SECONDS - known.seconds
        if known.status != "optimal" and seconds_left > _SHORT_SECONDS:
            return seconds_left
        # The known plan may be older than the release, and an equally good one closer to it.
        return _SHORT_SECONDS if self.released else 0

    def _kept(self, result: Result, control: Control[Result]) -> Result:
        control.report(result)
        control.say("Saving the plan")
        try:
            self.workspace.keep_result(result, self.scenario_id if self._is_still_wanted() else None)
        except InputError as error:
            notes = (*result.notes, f"This plan is not saved, so download it if you need it. {error}")
            return result.with_proof(result.lower_bound, result.seconds, notes)
        return result

    def _is_still_wanted(self) -> bool:
        """A search that was cancelled can end after the next one, and must not then replace the scenario's plan."""
        try:
            return self.workspace.scenario(self.scenario_id).problem() == self.problem
        except InputError:
            return False


def rule_penalties(problem: Problem, control: Control[dict[str, Decimal]]) -> dict[str, Decimal]:
    """What planning by each simple rule would cost."""
    return {name: dispatch(problem, rule).total_penalty for name, rule in RULES.items() if not control.cancel.is_set()}


def _best_of(known: Result | None, found: Result) -> Result:
    """The cheaper plan, with the higher bound and the time of both searches."""
    if known is None:
        return found
    best = found if found.total_penalty <= known.total_penalty else known
    return best.with_proof(max(known.lower_bound, found.lower_bound), known.seconds + found.seconds, found.notes)
