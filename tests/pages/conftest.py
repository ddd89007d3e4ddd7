"""Fixtures for pages that work in the background."""

import threading

import pytest

from scheduler.ui.jobs_thread import JobThread

PATIENCE = 180


def job_threads():
    return [thread for thread in threading.enumerate() if isinstance(thread, JobThread)]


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
            app.run()
            if not job_threads() and not any(button.label == "Stop" for button in app.button):
                return app

    return settled
