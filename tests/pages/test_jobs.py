import threading

import pytest
from streamlit.runtime.caching import clear_session_resource_cache
from streamlit.testing.v1 import AppTest

from scheduler.domain import InputError

PATIENCE = 60


def script():
    import streamlit as st

    from scheduler.ui import jobs

    job = st.session_state["job"] = jobs.ensure("sum", st.session_state["inputs"], st.session_state["work"])
    jobs.show_progress(job, "Adding up")


class UntilCancelled:
    """Work that reports a first answer, and returns a last one only once it is cancelled."""

    def __init__(self):
        self.controls, self.reported = [], threading.Event()

    def __call__(self, control):
        self.controls.append(control)
        control.say("Getting ready.")
        control.report("first")
        self.reported.set()
        assert control.cancel.wait(PATIENCE)
        return "last"


def started(work):
    app = AppTest.from_function(script, default_timeout=PATIENCE)
    app.session_state["inputs"], app.session_state["work"] = 1, work
    return app.run()


@pytest.fixture
def work():
    return UntilCancelled()


@pytest.fixture
def app(work):
    app = started(work)
    assert work.reported.wait(PATIENCE)
    return app.run()


def test_the_page_has_the_answer_so_far_and_starts_the_work_only_once(app, work):
    job = app.session_state["job"]
    assert (job.value, job.running) == ("first", True)
    assert app.get("progress")[0].proto.text.startswith("Getting ready · ")
    assert len(work.controls) == 1


def test_stop_keeps_the_answer_and_does_not_start_again(app, work, settle):
    job = settle(app.button(key="stop_sum").click().run()).session_state["job"]
    assert (job.value, job.running, job.stopped) == ("last", False, True)
    assert len(work.controls) == 1
    assert not app.get("progress")


def test_new_inputs_cancel_the_old_work_whose_answer_is_never_shown(app, work, settle):
    app.session_state["inputs"], app.session_state["work"] = 2, lambda control: "new"
    app.run()
    assert work.controls[0].cancel.is_set()
    job = settle(app).session_state["job"]
    assert (job.value, job.stopped) == ("new", False)


def test_a_dropped_connection_cancels_the_work_and_a_return_starts_it_again(app, work, settle):
    clear_session_resource_cache("test session id")  # what Streamlit does when a tab disconnects
    assert work.controls[0].cancel.is_set()
    app.session_state["work"] = lambda control: "again"
    assert settle(app).session_state["job"].value == "again"


def two_jobs():
    import streamlit as st

    from scheduler.ui import jobs

    jobs.begin_run()
    for slot in ("first", "second"):
        jobs.show_progress(jobs.ensure(slot, 1, st.session_state["work"]), "Adding up")


def test_two_jobs_on_a_page_share_one_stop_button(work):
    app = AppTest.from_function(two_jobs, default_timeout=PATIENCE)
    app.session_state["work"] = work
    (stop,) = app.run().button
    assert len(app.get("progress")) == 2
    stop.click().run()
    assert [control.cancel.is_set() for control in work.controls] == [True, True]


@pytest.mark.parametrize(
    ("raised", "message"),
    [(InputError("Too many shafts."), "Too many shafts."), (KeyError("secret"), "a fault of its own (KeyError)")],
)
def test_a_failure_arrives_as_a_sentence_beside_the_last_answer(raised, message, settle):
    def failing(control):
        control.report("so far")
        raise raised

    job = settle(started(failing)).session_state["job"]
    assert message in str(job.error)
    assert (job.value, job.running) == ("so far", False)
