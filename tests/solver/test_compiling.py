"""The cache of compiled kernels mends itself, and loading them leaves a short time limit its use."""

import sys

import numpy as np
import pytest

from scheduler import InputError
from scheduler.solver.runtime import compiling, kernel_cache
from scheduler.solver.runtime.clock import Clock
from scheduler.solver.runtime.jit import compiled, lowest_bit


def zeros_at_the_end(word):
    return lowest_bit(word)


def was_compiled():
    """Runs the kernel as a new process would, and says whether that needed the compiler."""
    kernel = compiled(zeros_at_the_end)
    assert kernel(np.uint64(0b101000)) == 3
    return bool(kernel.stats.cache_misses)


@pytest.fixture
def folders(tmp_path, monkeypatch):
    both = [tmp_path / "install", tmp_path / "user"]
    monkeypatch.setattr(kernel_cache, "cache_folders", lambda: both)
    return both


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda data: data[:-100], lambda data: data[:500] + bytes(500) + data[1000:]],
    ids=["emptied", "cut short", "zeros within"],
)
def test_a_damaged_file_is_rebuilt(folders, damage):
    assert [was_compiled(), was_compiled()] == [True, False]
    (file,) = folders[0].iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert [was_compiled(), was_compiled()] == [True, False]


def test_where_the_install_cannot_be_written_the_users_folder_is_used(folders):
    folders[0].write_text("in the way")
    assert [was_compiled(), was_compiled()] == [True, False]
    assert len(list(folders[1].iterdir())) == 1


def test_where_the_installs_path_is_too_long_the_users_folder_is_used(folders):
    folders[0] /= "long" * 100
    assert [was_compiled(), was_compiled()] == [True, False]
    assert len(list(folders[1].iterdir())) == 1


def test_with_nowhere_to_write_the_kernel_still_runs(folders):
    for folder in folders:
        folder.write_text("in the way")
    assert [was_compiled(), was_compiled()] == [True, True]


@pytest.mark.parametrize(
    "line", ["from scheduler.solver.part.helper import f", "from scheduler.solver.part import (\n    helper,\n)"]
)
def test_a_change_to_an_imported_module_outdates_the_file(folders, tmp_path, monkeypatch, line):
    helper, own = tmp_path / "scheduler/solver/part/helper.py", tmp_path / f"{__name__.replace('.', '/')}.py"
    for path, text in ((own, line), (helper, line)):  # the helper imports itself, as modules in a circle do
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    monkeypatch.setattr(kernel_cache, "_ROOT", tmp_path)
    monkeypatch.setattr(kernel_cache, "_source_digest", kernel_cache._source_digest.__wrapped__)
    assert [was_compiled(), was_compiled()] == [True, False]
    helper.write_text("LIMIT = 2")
    assert [was_compiled(), was_compiled()] == [True, False]


@pytest.mark.parametrize(
    ("limit", "loading", "compiles", "left"),
    [(2, 0.25, False, 1.75), (2, 10, False, 1.5), (30, 10, False, 20), (2, 10, True, 2), (30, 40, True, 5)],
)
def test_the_time_left_after_loading(folders, monkeypatch, limit, loading, compiles, left):
    now, said = [100.0], []

    def warm_up(_):
        now[0] += loading
        assert not compiles or was_compiled()

    monkeypatch.setattr(compiling, "_loaded", set())
    monkeypatch.setattr(compiling, "_warm_up_part", warm_up)
    for module in ("compiling", "clock"):
        monkeypatch.setattr(f"scheduler.solver.runtime.{module}.monotonic", lambda: now[0])
    compiling.load(clock := Clock(100 + limit), said.append)
    assert (clock.left, bool(said)) == (left, compiles)


def test_without_the_visual_cpp_runtime_the_planner_is_told_what_to_install(monkeypatch):
    class WithoutTheRuntime:
        def find_spec(self, name, *_):
            raise ImportError("DLL load failed while importing _typeconv: The specified module could not be found.")

    monkeypatch.setattr(compiling, "_loaded", set())
    monkeypatch.delitem(sys.modules, "numba.core")
    with pytest.raises(InputError, match="vc_redist"), monkeypatch.context() as patch:
        patch.setattr(sys, "meta_path", [WithoutTheRuntime()])
        compiling.warm_up()
