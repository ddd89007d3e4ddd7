"""One scenario as one file, with its plan and the released plan that it continues from."""

from typing import NamedTuple

from scheduler.domain import InputError, Result, limits
from scheduler.store.documents import INPUTS
from scheduler.store.errors import DamagedError
from scheduler.store.packing import Json, exactly, pack, unpack
from scheduler.store.plan_documents import read_result, write_result
from scheduler.store.plant_documents import read_plant, read_release, write_plant, write_release
from scheduler.store.scenario import Scenario

FORMAT = "shaftplan-scenario"
FORMAT_VERSION = 2
SUFFIX = ".shaftplan"
MAX_UNPACKED_BYTES = 100 * 2**20


class ScenarioFile(NamedTuple):
    scenario: Scenario
    result: Result | None


class _NewerFormatError(Exception):
    pass


def write_file(scenario: Scenario, result: Result | None) -> bytes:
    released = scenario.plant.released
    return pack(
        {
            "format": FORMAT,
            "version": FORMAT_VERSION,
            "name": scenario.name,
            **{name: codec.write(getattr(scenario, name)) for name, codec in INPUTS.items()},
            "plant": write_plant(scenario.plant) | {"release": released and write_release(released)},
            "result": result and write_result(result),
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
    return ScenarioFile(scenario, None if document["result"] is None else read_result(document["result"]))
