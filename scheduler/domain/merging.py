"""The one way in which two results for the same problem become one."""

from scheduler.domain.result import Result


def merged(preferred: Result, other: Result | None) -> Result:
    """The cheaper plan, with the higher bound and the longer search time. At equal penalty the plan is `preferred`'s.

    The notes are `preferred`'s, and where `other` adds nothing the answer is `preferred` itself. A bound that the
    cheaper plan refutes is dropped: a stored result may come from a file that claims too much.
    """
    if other is None:
        return preferred
    if other.problem is not preferred.problem and other.problem != preferred.problem:
        raise ValueError("Only results for the same problem can be merged.")
    best = other if other.total_penalty < preferred.total_penalty else preferred
    bounds = (each.lower_bound for each in (preferred, other) if each.lower_bound <= best.total_penalty)
    bound, seconds = max(bounds), max(preferred.seconds, other.seconds)
    if best is preferred and (bound, seconds) == (preferred.lower_bound, preferred.seconds):
        return preferred
    return best.with_proof(bound, seconds, preferred.notes)
