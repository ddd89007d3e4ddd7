"""A plan in the cache, with what has been done to it since the search found it."""

from dataclasses import dataclass, replace

from scheduler.domain import Result
from scheduler.domain.merging import merged

NO_RELEASE = 0


@dataclass(frozen=True)
class KeptPlan:
    """`refined_for` is the id of the release that the plan was kept close to, and None while the plan is unrefined.

    A plan that was refined with nothing released has NO_RELEASE there. `agreed` marks a plan that the planner chose
    as it is, so that no search goes on from it unasked.
    """

    result: Result
    refined_for: int | None = None
    agreed: bool = False

    def merged_with(self, earlier: "KeptPlan | None") -> "KeptPlan":
        """The cheaper plan with its own marks. At equal penalty this one wins, unless only the earlier is marked."""
        if earlier is None:
            return self
        first, second = (earlier, self) if earlier._is_marked and not self._is_marked else (self, earlier)
        result = merged(first.result, second.result)
        return replace(first if result.plan is first.result.plan else second, result=result)

    @property
    def _is_marked(self) -> bool:
        return self.refined_for is not None or self.agreed
