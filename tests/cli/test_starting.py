"""The program's first moments, the address that it prints, and that it asks nothing of the internet."""

import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest
import requests
from streamlit import config, net_util
from streamlit.web.server.server_util import is_url_from_allowed_origins

from scheduler.cli import dashboard

ROOT = Path(__file__).parents[2]
LOOK_UP_EXTERNAL, LOOK_UP_INTERNAL = net_util.get_external_ip, net_util.get_internal_ip
CTRL_C_WHILE_LOADING = """
import signal, sys

class Finder:
    def find_spec(self, name, *_):
        if name == "scheduler.domain":
            signal.raise_signal(signal.SIGINT)

sys.meta_path.insert(0, Finder())
from scheduler.cli import main
sys.exit(main(["--help"]))
"""


@pytest.fixture
def ctrl_c_is_heard():
    """A shell starts a background job with Ctrl-C ignored, and that job's children would inherit it."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_while_the_program_loads_prints_no_traceback(ctrl_c_is_heard):
    finished = subprocess.run([sys.executable, "-c", CTRL_C_WHILE_LOADING], cwd=ROOT, capture_output=True, text=True)
    assert (finished.returncode, finished.stderr) == (130, "Stopped.\n")


def test_ctrl_c_that_a_library_turns_into_another_error_is_still_a_stop(shaftplan, monkeypatch, ctrl_c_is_heard):
    def load_a_library(_):
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise ImportError("The C extension could not be loaded.") from None

    monkeypatch.setattr(dashboard, "run", load_a_library)
    assert shaftplan("dashboard") == (130, "", "Stopped.\n")


@pytest.mark.parametrize(
    ("host", "settings", "address"),
    [
        ("0.0.0.0", {}, "http://127.0.0.1:8600"),
        ("127.0.0.1", {"server.baseUrlPath": "/plan/"}, "http://127.0.0.1:8600/plan"),
        ("::1", {"server.sslCertFile": "cert.pem"}, "https://[::1]:8600"),
    ],
)
def test_the_address_follows_streamlits_settings(monkeypatch, capsys, host, settings, address):
    monkeypatch.setattr(config, "get_option", lambda name: settings.get(name, ""))
    monkeypatch.setattr(dashboard, "_answers", lambda *_: True)
    dashboard._announce(host, 8600, open_browser=False)
    assert capsys.readouterr().out.splitlines()[0] == f"Shaftplan is running at {address}"


def test_a_page_of_another_origin_is_refused_without_a_look_up(shaftplan, monkeypatch):
    asked = []

    def ask(*arguments, **_):
        asked.append(arguments)
        raise OSError("A test sends nothing.")

    monkeypatch.setattr(requests, "get", ask)
    monkeypatch.setattr(socket.socket, "connect", ask)
    # Streamlit remembers both answers, and the command replaces both functions. This puts all of that back afterwards.
    monkeypatch.setattr(net_util, "_internal_ip", None)
    monkeypatch.setattr(net_util, "get_external_ip", LOOK_UP_EXTERNAL.__wrapped__)
    monkeypatch.setattr(net_util, "get_internal_ip", LOOK_UP_INTERNAL)
    assert not is_url_from_allowed_origins("https://other.example")
    assert asked, "Streamlit no longer looks anything up, so the dashboard need not prevent it."

    asked.clear()
    monkeypatch.setattr(net_util, "_internal_ip", None)
    monkeypatch.setattr("streamlit.web.cli.main", lambda *_, **__: None)
    monkeypatch.setattr(dashboard, "_announce", lambda *_: None)
    assert shaftplan("dashboard").status == 0
    assert not is_url_from_allowed_origins("https://other.example")
    assert asked == []
