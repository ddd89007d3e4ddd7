"""A real server and Chromium, for tests that use the dashboard as a planner does."""

import os
import shutil
import socket
import subprocess
import sys
import time
from http.client import HTTPConnection
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent.parent
PATIENCE = 120  # seconds; only a test that is going to fail waits this long
QUIET_CHROMIUM = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]

# True once the script has ended and no element is still loading, and that has held for a moment.
SETTLED = """() => {
    const app = document.querySelector('[data-testid="stApp"]');
    const idle = app?.dataset.testScriptState === "notRunning" && app.dataset.testConnectionState === "CONNECTED"
        && document.querySelector("h1") && !document.querySelector('[data-testid="stSkeleton"], [data-stale="true"]');
    if (!idle || !window.idleSince) window.idleSince = performance.now();
    return idle && performance.now() - window.idleSince > 400;
}"""


class Server:
    """The dashboard in a process of its own, on the test's workspace."""

    def __init__(self, log):
        self.log = log
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"

    def start(self):
        command = [sys.executable, "-m", "streamlit", "run", "app.py", f"--server.port={self.port}"]
        with self.log.open("ab") as log:
            self.process = subprocess.Popen([*command, "--server.headless=true"], cwd=ROOT, stdout=log, stderr=log)
        deadline = time.monotonic() + PATIENCE
        while not self._answers():
            assert self.process.poll() is None and time.monotonic() < deadline, self.output()
            time.sleep(0.2)

    def kill(self):
        self.process.kill()
        self.process.wait()

    def restart(self):
        """Kill the server without warning, and start it again at the same address."""
        self.kill()
        self.start()

    def output(self):
        return self.log.read_text(encoding="utf-8", errors="replace")

    def _answers(self):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=5)
        try:
            connection.request("GET", "/_stcore/health")
            return connection.getresponse().status == 200
        except OSError:
            return False
        finally:
            connection.close()


def without_browser(reason):
    if os.environ.get("CI"):
        pytest.fail(f"CI may not skip the browser tests. {reason}", pytrace=False)
    pytest.skip(reason)


@pytest.fixture(scope="module")
def browser():
    # Playwright holds an event loop while it runs, which would be in the way of later tests: hence one per module.
    try:
        from playwright.sync_api import expect, sync_playwright
    except ImportError:
        without_browser("Playwright is not installed: pip install -r requirements-dev.txt")
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        candidates = (playwright.chromium.executable_path, "chromium", "chromium-browser", "google-chrome")
        path = next(filter(None, map(shutil.which, candidates)), None)
        if path is None:
            without_browser("No Chromium was found: put one on PATH, or run `playwright install chromium`")
        chromium = playwright.chromium.launch(executable_path=path, args=QUIET_CHROMIUM)
        yield chromium
        chromium.close()


@pytest.fixture
def expect(browser):
    from playwright.sync_api import expect

    return expect


@pytest.fixture
def server(browser, home, tmp_path):
    """Fails the test if a page raised an exception, which the browser shows without its details."""
    running = Server(tmp_path / "server.log")
    try:
        running.start()
        yield running
    finally:
        running.kill()
    assert "Uncaught app e" not in running.output(), running.output()


@pytest.fixture
def new_page(browser, server):
    """`new_page()` is another tab, on a laptop's screen."""
    contexts = []

    def opened(dark=False):
        context = browser.new_context(
            base_url=server.url,
            viewport={"width": 1366, "height": 768},
            color_scheme="dark" if dark else "light",
            locale="en-GB",
        )
        context.set_default_timeout(PATIENCE * 1000)
        contexts.append(context)
        return context.new_page()

    yield opened
    for context in contexts:
        context.close()


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def settle():
    """`settle(page)` waits for the script's run to end. To wait for what a click causes, prefer `expect`."""

    def settled(page):
        page.evaluate("window.idleSince = 0")
        page.wait_for_function(SETTLED, polling=50)

    return settled


@pytest.fixture
def visit(settle):
    """`visit(page, "What if")` opens that page by its deep link."""

    def visited(page, name):
        page.goto(f"/{name.replace(' ', '_')}")
        settle(page)

    return visited
