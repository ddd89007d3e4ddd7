"""The board's speed in a real browser: python -m benchmarks.board

It needs requirements-dev.txt and a Chromium. Times are taken in the page, from the planner's act to the drawn frame.
Each is the median of the repeats, with their range, and with its target where it has one.
"""

import argparse
import os
import shutil
from contextlib import suppress
from datetime import date
from itertools import islice
from operator import ge, le
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import Error, expect, sync_playwright

from scheduler.domain import Settings
from scheduler.intake import read_orders
from scheduler.solver.runtime.compiling import warm_up
from scheduler.store import Workspace
from scheduler.ui.board.drawing import numbered_day
from tests.browser.board import BoardDriver
from tests.browser.conftest import PATIENCE, QUIET_CHROMIUM, SETTLED, Server

BOOKS = Path(__file__).parent / "books"
CAPACITIES = {"month-28": 50, "half-year-120": 50, "plant-1000": 200}
START = date(2024, 8, 1)
MOST_SECONDS_TO_PLAN = {"month-28": 1.05, "half-year-120": 1.7, "plant-1000": 2.2}
MOST_SECONDS_TO_PRICE = {"month-28": 2.0}
FEWEST_FRAMES = {"plant-1000": 30}

NOTE_ACTS = """for (const act of ["keydown", "pointerup"]) {
    addEventListener(act, () => { window.actedAt = performance.now(); }, true);
}"""
# The first frame that meets the condition, counted from the last act.
SECONDS_UNTIL = """({ board }) => new Promise((done) => {
    const look = () => (%s) ? done((performance.now() - window.actedAt) / 1000) : requestAnimationFrame(look);
    look();
})"""
# With the mouse held down, each frame moves the pointer as a hand would, to and fro.
FRAMES_A_SECOND = """async ({ board }, { x, y }) => {
    const [began, frames] = [performance.now(), 120];
    for (let frame = 0; frame < frames; frame++) {
        const [clientX, clientY] = [x + 150 * Math.sin(frame / 8), y + 60 * Math.sin(frame / 5)];
        board.canvas.dispatchEvent(new PointerEvent("pointermove", { clientX, clientY }));
        await new Promise(requestAnimationFrame);
    }
    return (1000 * frames) / (performance.now() - began);
}"""


def rest(page, stop=True):
    """Waits until no search is running."""
    if stop:
        with suppress(Error):  # it may have ended by itself
            page.get_by_role("button", name="Stop").click(timeout=2000)
    expect(page.get_by_role("progressbar")).to_have_count(0, timeout=PATIENCE * 1000)
    page.evaluate("window.idleSince = 0")
    page.wait_for_function(SETTLED, polling=50)


def seconds_to_new_plan(board, capacity):
    board.page.get_by_label("Capacity, in shafts, exact value").filter(visible=True).fill(str(capacity))
    board.page.keyboard.press("Enter")
    seconds = board.root.evaluate(SECONDS_UNTIL % f"board.painted.capacity === {capacity}")
    rest(board.page)
    return seconds


def frames_a_second(board):
    """The slowest of the whole plan, the zooms between, and a week."""
    box, mouse, rates = board.root.bounding_box(), board.page.mouse, []
    middle = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
    for _ in range(6):
        mouse.move(**middle)
        mouse.down()
        rates.append(board.root.evaluate(FRAMES_A_SECOND, middle))
        mouse.up()
        mouse.wheel(0, -300)
    board.page.get_by_role("button", name="Whole plan").click()
    return min(rates)


def first_prices(board):
    """The seconds to a first price, for each of the dearest late orders that could finish a week earlier."""
    late_orders = board.panel.locator('[class*="st-key-board-late-"] button')
    for rank in range(late_orders.count()):
        late_orders.nth(rank).click()
        board.wait_until("board.moves")
        sooner, last_closed = board.read("[board.work.last - 7, board.moves.finish[0].last]")
        seconds = [seconds_to_first_price(board, numbered_day(sooner))] if sooner > last_closed else []
        board.root.locator("canvas").press("Escape")
        rest(board.page, stop=False)
        yield from seconds


def seconds_to_first_price(board, finish):
    board.carry_handle("finish", finish)
    board.drop()
    seconds = board.root.evaluate(
        SECONDS_UNTIL % "board.data.mode === 'priced' && board.painted.version === board.data.version"
    )
    board.page.get_by_role("button", name="Take it back").click()
    board.wait_until("board.canMove")
    return seconds


def measure(browser, server, book, repeats):
    workspace, path = Workspace.open(), BOOKS / f"{book}.csv"
    orders = read_orders(path.read_bytes(), path.name).accepted()
    workspace.save(workspace.scenario(), orders=orders, settings=Settings(START, capacity=CAPACITIES[book]))
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(PATIENCE * 1000)
    page.add_init_script(NOTE_ACTS)
    page.goto(f"{server.url}/Schedule")
    board = BoardDriver(page)
    board.wait_until("true")
    rest(page, stop=False)  # a price is only as telling as the plan before it is good
    prices = list(islice(first_prices(board), repeats))
    frames = frames_a_second(board)
    plans = [seconds_to_new_plan(board, CAPACITIES[book] - step) for step in range(1, repeats + 1)]
    page.close()
    cells = [
        spread(plans) + verdict(median(plans), MOST_SECONDS_TO_PLAN.get(book), le),
        spread(prices) + verdict(median(prices), MOST_SECONDS_TO_PRICE.get(book), le),
        f"{frames:.0f}" + verdict(frames, FEWEST_FRAMES.get(book), ge),
    ]
    return f"| {book} | {' | '.join(cells)} |"


def verdict(figure, target, meets):
    return "" if target is None else f"; target {target:g}, {'met' if meets(figure, target) else 'MISSED'}"


def spread(seconds):
    return f"{median(seconds):.2f} s ({min(seconds):.2f} to {max(seconds):.2f})"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--books", nargs="+", choices=CAPACITIES, default=list(CAPACITIES))
    parser.add_argument("--repeats", type=int, choices=range(1, 6), default=3)
    args = parser.parse_args()
    warm_up()  # or the server would compile the search while it is timed
    print("| Book | Typed capacity to plan drawn | Drop to first price | Panning, frames a second |")
    print("| --- | ---: | ---: | ---: |")
    with TemporaryDirectory() as home, sync_playwright() as playwright:
        os.environ["SHAFTPLAN_HOME"] = home
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET_CHROMIUM)
        server = Server(Path(home) / "server.log")
        try:
            server.start()
            for book in args.books:
                print(measure(browser, server, book, args.repeats), flush=True)
        finally:
            server.kill()


if __name__ == "__main__":
    main()
