"""Fixtures for pages that work in the background."""

import threading

import pytest

from scheduler.planning.jobs import JobThread

PATIENCE = 180


def job_threads():
    return [thread for thread in threading.enumerate() if isinstance(thread, JobThread)]


def tab_jobs(app):
    return dict(app.session_state["jobs"][1]) if "jobs" in app.session_state else {}


@pytest.fixture(autouse=True)
def _no_job_outlives_its_test():
    yield
    for thread in job_threads():
        thread.abandon()
        thread.join(PATIENCE)


@pytest.fixture
def settle():
    """Waits for the background jobs and runs the page again, as a browser does, until it starts no more."""

    def settled(app):
        while True:
            for thread in job_threads():
                thread.join(PATIENCE)
                assert not thread.is_alive(), f"{thread.name} does not end"
            before = tab_jobs(app)
            # A job that this run starts may end just after the page has drawn it as running.
            if tab_jobs(app.run()) == before:
                return app

    return settled
