"""One scenario as one file, with its plan and the released plan that it continues from."""

from typing import NamedTuple

from scheduler.domain import InputError, limits
from scheduler.store.documents import INPUTS
from scheduler.store.errors import DamagedError
from scheduler.store.kept_plan import NO_RELEASE, KeptPlan
from scheduler.store.packing import Json, exactly, pack, unpack
from scheduler.store.plan_documents import read_result, write_result
from scheduler.store.plant_documents import read_plant, read_release, write_plant, write_release
from scheduler.store.scenario import Scenario

FORMAT = "shaftplan-scenario"
FORMAT_VERSION = 2
SUFFIX = ".shaftplan"
MAX_UNPACKED_BYTES = 100 * 2**20


class ScenarioFile(NamedTuple):
    """The scenario has no ids yet, so a plan that was refined for its release is marked NO_RELEASE."""

    scenario: Scenario
    plan: KeptPlan | None


class _NewerFormatError(Exception):
    pass


def write_file(scenario: Scenario, plan: KeptPlan | None) -> bytes:
    released = scenario.plant.released
    return pack(
        {
            "format": FORMAT,
            "version": FORMAT_VERSION,
            "name": scenario.name,
            **{name: codec.write(getattr(scenario, name)) for name, codec in INPUTS.items()},
            "plant": write_plant(scenario.plant) | {"release": released and write_release(released)},
            "result": plan and write_result(plan.result),
            "refined": bool(plan and plan.refined_for == (scenario.release_id or NO_RELEASE)),
            "agreed": bool(plan and plan.agreed),
        }
    )


def read_file(data: bytes) -> ScenarioFile:
    try:
        return unpack(data, _read_file, MAX_UNPACKED_BYTES)
    except _NewerFormatError as error:
        raise InputError(
            f"This scenario was exported by a newer Shaftplan (format {error}; this one reads up to "
            f"{FORMAT_VERSION}). Upgrade Shaftplan to import it."
        ) from None
    except DamagedError as error:
        raise InputError(
            f"This file is damaged, or is not a scenario that Shaftplan exported ({error}). Export it again."
        ) from error


def _read_file(document: Json) -> ScenarioFile:
    if document["format"] != FORMAT:
        raise ValueError("it has another format")
    if exactly(int, document["version"]) > FORMAT_VERSION:
        raise _NewerFormatError(document["version"])
    if len(document["orders"]) > limits.MAX_ORDERS:
        raise ValueError(f"it has more than {limits.MAX_ORDERS:,} orders")
    if document["version"] == 1:
        document |= {"enquiries": [], "currency": ""}
    release = document["plant"]["release"]
    scenario = Scenario(
        id=0,
        revision=0,
        name=exactly(str, document["name"]).encode().decode(),  # JSON can hold half a character; SQLite cannot
        plant=read_plant(document["plant"], None if release is None else read_release(release)),
        **{name: codec.read(document[name]) for name, codec in INPUTS.items()},
    )
    if document["result"] is None:
        return ScenarioFile(scenario, None)
    refined, agreed = (exactly(bool, document.get(mark, False)) for mark in ("refined", "agreed"))
    return ScenarioFile(scenario, KeptPlan(read_result(document["result"]), NO_RELEASE if refined else None, agreed))
