"""Files of every format open; newer and damaged ones are refused and left alone; a kill loses nothing."""

import gzip
import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import MISSING, fields, is_dataclass, replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduler.domain import InputError
from scheduler.store import Workspace, WorkspaceError, exchange
from tests.store.example import FORMAT_1, LENS, PARTS, PLAN, RESULT, parts_of

FORMATS = Path(__file__).parent / "formats"
EXAMPLES = {1: FORMAT_1, 2: PARTS}
EXPORTED = (FORMATS / "scenario-1.shaftplan").read_bytes()


def run_sql(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as db:
        db.execute(statement)


def assert_is_the_example(workspace, scenario, version):
    # Bounds are left out: they are dropped once the installed holidays are newer than the file's.
    found, expected = parts_of(scenario), dict(EXAMPLES[version])
    plant, expected_plant = found.pop("plant"), expected.pop("plant")
    assert found == expected
    assert replace(plant, released=None) == replace(expected_plant, released=None)
    assert replace(plant.released, result=None) == replace(expected_plant.released, result=None)
    problem = expected_plant.released.result.problem
    for result in (plant.released.result, workspace.last_result(scenario.id)):
        assert (result.problem, result.plan, result.notes) == (problem, PLAN, RESULT.notes)
    assert [str(release.total_penalty) for release in workspace.releases()] == ["30.01"]


def test_the_example_sets_every_field_so_that_one_which_is_not_stored_shows():
    never_set, seen = set(), set()

    def walk(value):
        if isinstance(value, tuple):
            for item in value:
                walk(item)
        elif is_dataclass(value):
            for field in fields(value):
                held = getattr(value, field.name)
                is_set = field.default is MISSING or held != field.default
                (seen if is_set else never_set).add((type(value).__name__, field.name))
                walk(held)

    walk(tuple(PARTS.values()))
    assert never_set - seen == set()


@pytest.mark.parametrize("version", EXAMPLES)
def test_a_workspace_of_each_format_opens(home, version):
    shutil.copyfile(FORMATS / f"workspace-{version}.sqlite", home / "workspace.sqlite")
    workspace = Workspace.open()
    scenario = workspace.scenario()
    assert scenario.name == "八月 plan"
    assert_is_the_example(workspace, scenario, version)
    assert [gone.name for gone in workspace.deleted()] == ["Deleted"]
    assert workspace.take_step(scenario, workspace.next_steps(scenario.id)[0]).orders == (LENS,)


@pytest.mark.parametrize("version", EXAMPLES)
def test_a_scenario_file_of_each_format_imports(workspace, version):
    imported = workspace.import_scenario((FORMATS / f"scenario-{version}.shaftplan").read_bytes())
    assert imported.name == "八月 plan"
    assert_is_the_example(workspace, imported, version)


def test_a_scenario_moves_to_another_machine_and_replaces_nothing_there(workspace, seed, tmp_path):
    scenario = seed(**PARTS)
    workspace.keep_result(RESULT, scenario.id)
    data, elsewhere = workspace.export_scenario(scenario), Workspace.open(tmp_path / "other.sqlite")
    for name in ("Main plan 2", "Main plan 3"):
        imported = elsewhere.import_scenario(data)
        assert (imported.name, parts_of(imported), elsewhere.last_result(imported.id)) == (name, PARTS, RESULT)
    assert (elsewhere.scenario().orders, len(elsewhere.releases())) == ((), 1)


def change_a_byte_of_the_orders(path):
    with closing(sqlite3.connect(path)) as db:
        (document,) = db.execute("SELECT document FROM parts WHERE name = 'orders' AND scenario = 1").fetchone()
    path.write_bytes(path.read_bytes().replace(document, document[:40] + bytes([document[40] ^ 1]) + document[41:]))


def wipe_a_page(path):
    data = path.read_bytes()
    path.write_bytes(data[:8192] + bytes(4096) + data[12288:])


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: run_sql(path, "PRAGMA user_version = 99"), "newer Shaftplan .format 99"),
        (lambda path: run_sql(path, "PRAGMA application_id = 0"), "another program's"),
        (lambda path: run_sql(path, "DROP TABLE parts"), "damaged"),
        (lambda path: run_sql(path, "DROP TABLE plans"), "damaged"),
        (lambda path: path.write_bytes(b"order_id,quantity\n" * 50), "damaged"),
        (lambda path: path.write_bytes(b"x"), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:10_000]), "damaged"),
        (wipe_a_page, "damaged"),
        (change_a_byte_of_the_orders, "altered"),
    ],
)
def test_a_newer_or_damaged_workspace_is_refused_and_left_untouched(home, spoil, cause):
    path = shutil.copyfile(FORMATS / "workspace-1.sqlite", home / "workspace.sqlite")
    spoil(path)
    before = path.read_bytes()
    with pytest.raises(WorkspaceError, match=cause) as refusal:
        Workspace.open()
    assert str(path) in str(refusal.value)
    assert (path.read_bytes(), list(home.iterdir())) == (before, [path])


def test_a_workspace_upgraded_while_it_is_open_is_no_longer_written(workspace):
    seen = workspace.scenario()
    run_sql(workspace.path, "PRAGMA user_version = 99")
    with pytest.raises(WorkspaceError, match="newer"):
        workspace.save(seen, orders=(LENS,))


def test_a_folder_that_cannot_be_used_is_not_called_damage(home):
    (home / "file").touch()
    with pytest.raises(WorkspaceError, match="set SHAFTPLAN_HOME"):
        Workspace.open(home / "file" / "workspace.sqlite")


def test_a_damaged_cached_plan_is_only_a_miss(workspace):
    workspace.keep_result(RESULT)
    run_sql(workspace.path, "UPDATE plans SET document = substr(document, 1, 100)")
    assert Workspace.open().result_for(RESULT.problem) is None
    workspace.keep_result(RESULT)
    assert workspace.result_for(RESULT.problem) == RESULT


WRITER_THAT_STALLS = """
import sys
from dataclasses import replace
from scheduler.store import Workspace, parts

def write_and_stall(db, *arguments, write=parts.write):
    db.execute("PRAGMA cache_size = 1")  # so that the unfinished write reaches the file
    write(db, *arguments)
    print("writing", flush=True)
    sys.stdin.read()

workspace = Workspace.open()
scenario = workspace.scenario()
parts.write = write_and_stall
workspace.save(scenario, "Replace", orders=tuple(replace(scenario.orders[0], order_id=str(n**9)) for n in range(9000)))
"""


def test_a_kill_in_mid_write_loses_nothing_that_was_saved(workspace, seed):
    saved = seed(**PARTS)
    before = workspace.path.read_bytes()
    command, pipe = [sys.executable, "-c", WRITER_THAT_STALLS], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, cwd=FORMATS.parents[2], text=True) as writer:
        assert writer.stdout.readline() == "writing\n"
        writer.kill()
    assert workspace.path.read_bytes() != before
    reopened = Workspace.open()
    assert (parts_of(reopened.scenario()), reopened.next_steps(saved.id)) == (PARTS, (None, None))


def exported_with(path, value):
    document = place = json.loads(gzip.decompress(EXPORTED))
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    return gzip.compress(json.dumps(document).encode())


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (exported_with(["version"], 99), "newer Shaftplan"),
        (exported_with(["orders", 0, "quantity"], -1), "quantity must be"),
        (exported_with(["result", "plan", "runs", 0, 2], 2), "breaks the rules"),
        (exported_with(["result", "plan", "runs", 0, 1], 10**9), "more than 5,000,000"),
        (EXPORTED[:-20], "cut short"),
        (b"order_id,quantity\n", "not a scenario"),
        (b"", "not a scenario"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_scenario_file_is_refused_and_adds_nothing(workspace, data, cause):
    with pytest.raises(InputError, match=cause):
        workspace.import_scenario(data)
    assert (len(workspace.scenarios()), workspace.releases()) == (1, [])


def test_a_scenario_file_that_unpacks_too_far_is_refused(workspace, monkeypatch):
    monkeypatch.setattr(exchange, "MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="more than 1 MB"):
        workspace.import_scenario(gzip.compress(b" " * 2**21))


def places(value, path=()):
    inside = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, item in inside:
        yield (*path, key)
        yield from places(item, (*path, key))


@settings(max_examples=300)
@given(
    st.sampled_from(list(places(json.loads(gzip.decompress(EXPORTED))))),
    st.sampled_from([None, True, -1, 0, 10**30, 1.5, "", "NaN", "9999-12-31", "\ud800", [], [[]], {}]),
)
def test_any_value_anywhere_in_a_scenario_file_reads_as_it_writes_or_is_refused(path, value):
    try:
        file = exchange.read_file(exported_with(path, value))
    except InputError as refusal:
        assert "Export it again" in str(refusal) or "newer" in str(refusal)
    else:
        assert exchange.read_file(exchange.write_file(*file)) == file
