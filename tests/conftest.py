"""What every test shares: a workspace of its own, repeatable property tests, and the dashboard without a browser."""

from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

APP = Path(__file__).parent.parent / "app.py"

# Only a loaded machine trips the deadline or the check for slowness.
settings.register_profile(
    "repeatable", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("repeatable")


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """The folder of this test's workspace, so that no test touches the developer's own."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("SHAFTPLAN_HOME", str(folder))
    return folder


@pytest.fixture
def workspace(home):
    from scheduler.store import Workspace

    return Workspace.open()


@pytest.fixture
def seed(workspace):
    """`seed(orders=..., settings=...)` saves into the current scenario, as another tab would, and returns it."""
    return lambda **parts: workspace.save(workspace.scenario(), **parts)


@pytest.fixture
def open_app(home):
    """`open_app("Schedule")` is an AppTest that has run that page, as a new tab."""
    from streamlit.testing.v1 import AppTest

    from scheduler.ui.shell_navigation import PAGES

    def opened(page):
        app = AppTest.from_file(str(APP), default_timeout=180).switch_page(PAGES[page].path).run()
        assert not app.exception, app.exception
        return app

    return opened
