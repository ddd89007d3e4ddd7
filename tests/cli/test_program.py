"""The program as a whole: its help, and its manners as a process."""

import argparse
import os
import socket
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest

from scheduler.cli import build_parser, dashboard
from scheduler.reports.csv_files import orders_csv
from tests.domain.example import X

ROOT = Path(__file__).parents[2]
PROGRAM = [sys.executable, "-m", "scheduler"]
COMMANDS = next(each.choices for each in build_parser()._actions if isinstance(each, argparse._SubParsersAction))


@pytest.fixture(autouse=True)
def _in_another_folder(example_files, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help_with_an_example(shaftplan, command):
    status, out, _ = shaftplan(command, "--help")
    assert (status, command in shaftplan("--help").out) == (0, True)
    assert f"example:\n  shaftplan {command} " in out


@pytest.mark.parametrize("command", COMMANDS)
def test_the_reference_covers_each_command_and_flag(command):
    reference = (ROOT / "docs/reference.md").read_text("utf-8")
    names = [command, *(flag for action in COMMANDS[command]._actions[1:] for flag in action.option_strings)]
    assert [name for name in names if f"`{name}" not in reference] == []


@pytest.mark.parametrize(("flags", "port"), [("", None), ("--port 8600", 8600)])
def test_the_dashboard_is_the_default(shaftplan, monkeypatch, flags, port):
    started = []
    monkeypatch.setattr(dashboard, "run", lambda args: started.append((args.host, args.port)))
    assert shaftplan(flags).status == 0
    assert started == [("127.0.0.1", port)]


@pytest.mark.parametrize(("own_name", "guarded"), [(None, True), ("plan.example.com", False)])
def test_on_loopback_only_local_names_are_accepted_unless_others_are_set(shaftplan, monkeypatch, own_name, guarded):
    given = []
    monkeypatch.setattr("streamlit.web.cli.main", lambda flags, **_: given.extend(flags))
    monkeypatch.setattr(dashboard, "_announce", lambda *_: None)
    monkeypatch.delenv("STREAMLIT_SERVER_ALLOWED_HOSTS", raising=False)
    if own_name:
        monkeypatch.setenv("STREAMLIT_SERVER_ALLOWED_HOSTS", own_name)
    assert shaftplan("dashboard").status == 0
    assert ("--server.allowedHosts=localhost" in given) is guarded


def test_solve_loads_nothing_of_the_dashboard():
    script = "import sys; from scheduler.cli import main; main(); print(*sys.modules)"
    out = subprocess.check_output([sys.executable, "-c", script, "solve", "orders.csv", "--out=plan"], text=True)
    assert "Total penalty" in out
    assert {"streamlit", "pandas", "plotly"}.isdisjoint(out.split())


def test_output_is_utf8_whatever_the_code_page(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    Path("orders.csv").write_bytes(orders_csv([replace(X, order_id="鏡片")]))
    finished = subprocess.run([*PROGRAM, "check", "orders.csv", "schedule.csv"], capture_output=True)
    assert (finished.returncode, "Order 鏡片".encode() in finished.stdout) == (1, True)


def test_a_closed_pipe_ends_the_command_quietly():
    reading_end, writing_end = os.pipe()
    os.close(reading_end)
    with os.fdopen(writing_end) as pipe:
        finished = subprocess.run([*PROGRAM, "read", "orders.csv"], stdout=pipe, stderr=subprocess.PIPE)
    assert (finished.returncode, finished.stderr) == (141, b"")


def test_a_port_in_use_is_bad_input(shaftplan):
    with socket.create_server(("127.0.0.1", 0)) as other:
        status, _, err = shaftplan(f"dashboard --port {other.getsockname()[1]}")
    assert (status, "Choose another --port" in err) == (2, True)


def test_the_dashboard_listens_on_loopback_and_a_kill_leaves_no_process():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with psutil.Popen([*PROGRAM, "--port", str(port), "--no-browser"], stdout=subprocess.PIPE, text=True) as server:
        try:
            address = next(line for line in server.stdout if "http://" in line).split()[-1]
            assert address == f"http://127.0.0.1:{port}"
            with build_opener(ProxyHandler({})).open(address, timeout=60) as response:
                assert response.status == 200
            family = [server, *server.children(recursive=True)]
            sockets = [each for process in family for each in process.net_connections()]
            if sys.platform == "win32":  # Wine does not tell which process owns a socket
                sockets += [each for each in psutil.net_connections() if each.laddr and each.laddr.port == port]
            assert {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
        finally:
            server.kill()
    assert psutil.wait_procs(family, timeout=60)[1] == []
