"""The board under a mouse. A canvas has no elements to find, so places are asked of the script."""

from scheduler.ui.board.drawing import day_number


class BoardDriver:
    def __init__(self, page):
        self.page = page
        self.root = page.locator(".board:visible")
        self.tip = self.root.locator(".tip")
        self.panel = page.locator('[class*="st-key-board-panel-"]:visible')

    def read(self, expression):
        """The value of a JavaScript expression in `board`, once the next frame is drawn."""
        self.wait_until("true")
        return self.root.evaluate(
            f"async ({{ board }}) => {{ await new Promise(requestAnimationFrame); return {expression}; }}"
        )

    def wait_until(self, condition):
        self.page.wait_for_function(
            f"""() => [...document.querySelectorAll('[data-testid="stBidiComponentIsolated"]')]
                .map((host) => host.shadowRoot?.querySelector(".board")?.board)
                .some((board) => board?.painted && ({condition}))""",
            polling=20,
        )

    def cell(self, day, shaft):
        """The middle of a shaft's day, on the screen."""
        return self._on_screen(f"[board.view.x({day_number(day)} + 0.5), board.view.y({shaft} + 0.5)]")

    def click(self, day, shaft):
        self.page.mouse.click(*self.cell(day, shaft))

    def select(self, day, shaft):
        self.click(day, shaft)
        self.wait_until("board.moves")

    def carry_run(self, origin, target):
        """Takes the run at one (day, shaft) to another, and keeps hold of it."""
        self.carry(self.cell(*origin), self.cell(*target))

    def carry_handle(self, handle, day):
        """Takes the "start" or "finish" handle to a day, and keeps hold of it."""
        tab = self.read(f"board.tabs.find((tab) => tab.handle === '{handle}')")
        x, y = self._on_screen(f"[{tab['box']['x'] + 5}, {tab['box']['y'] + 5}]")
        shift = self.read(f"board.view.x({day_number(day) + (handle == 'finish')})") - tab["x"]
        self.carry((x, y), (x + shift, y))

    def carry(self, origin, target):
        self.page.mouse.move(*origin)
        self.page.mouse.down()
        self.page.mouse.move(*target, steps=4)

    def drop(self):
        self.page.mouse.up()

    def _on_screen(self, point):
        x, y = self.read(point)
        box = self.root.locator("canvas").bounding_box()
        return box["x"] + x, box["y"] + y
