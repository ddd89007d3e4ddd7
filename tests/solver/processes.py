"""Finds worker processes, and waits for them."""

import time

import psutil

AMPLE_SECONDS = 300


def workers_of(parent=None):
    return [child for child in psutil.Process(parent).children() if "worker_main" in " ".join(child.cmdline())]


def wait_for(condition):
    end = time.monotonic() + AMPLE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < end
        time.sleep(0.05)
    return value
