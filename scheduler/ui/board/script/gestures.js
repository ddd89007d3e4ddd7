// Turns the pointer, the wheel and the keys into zooming, panning, selecting and dragging.
// The bars leave no background to take hold of, so a drag pans unless it begins on the selected order.

import { HandleDrag, RunDrag } from "./drag.js";
import { linesAbout } from "./tip.js";
import { clamp, TOP } from "./view.js";

const CLICK_SLACK = 4; // pixels that the pointer may move in a click
const HANDLE_HINTS = { finish: "Drag it to a day, to finish by then", start: "Drag it to a day, to start no sooner" };

export class Gestures {
  #press = null;
  #point = null;
  #creeping = 0;

  constructor(board) {
    this.board = board;
    const on = (name, handle) => board.canvas.addEventListener(name, (event) => board.plan && handle(event));
    on("pointerdown", (event) => this.#down(event));
    on("pointermove", (event) => this.#move(this.#pointOf(event)));
    on("pointerup", (event) => this.#up(this.#pointOf(event)));
    on("pointercancel", () => this.#abandon());
    on("pointerleave", () => this.#leave());
    on("wheel", (event) => this.#wheel(event));
    on("keydown", (event) => this.#key(event));
    on("keyup", (event) => event.key === "Tab" && board.canvas.classList.add("by-keyboard"));
  }

  get isDragging() {
    return Boolean(this.#press?.drag);
  }

  get isPanning() {
    return Boolean(this.#press?.hasMoved) && !this.isDragging;
  }

  /** Looks again at where the pointer is, after the board has changed under it. */
  refresh() {
    if (this.#point) this.#move(this.#point);
  }

  #pointOf(event) {
    const { left, top } = this.board.canvas.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  }

  /** What lies under a point: a tab in the lane, or a shaft and a day with the run there. */
  #target({ x, y }) {
    const { plan, view, tabs } = this.board;
    const tab = tabs.find(({ box }) => x >= box.x && x <= box.x + box.width && y >= box.y - 3 && y <= TOP);
    if (tab || y < TOP || x < view.left) return { tab };
    const [shaft, day] = [view.shaftAt(y), Math.floor(view.dayAt(x))];
    return { shaft, day, run: plan.isOff(day) ? undefined : plan.runAt(shaft, day) };
  }

  #isMovable(run) {
    return Boolean(run) && this.board.canMove && run.order === this.board.work?.order;
  }

  #down(event) {
    if (event.button !== 0) return;
    const { canvas, plan } = this.board;
    const point = this.#pointOf(event);
    const target = this.#target(point);
    let drag = null;
    if (target.tab?.handle) drag = new HandleDrag(target.tab, point);
    else if (this.#isMovable(target.run)) drag = new RunDrag(plan, target.run, target.day);
    this.#press = { origin: point, last: point, target, drag, hasMoved: false };
    canvas.setPointerCapture(event.pointerId);
    canvas.classList.remove("by-keyboard");
  }

  #move(point) {
    const { board } = this;
    const press = this.#press;
    this.#point = point;
    if (!press) return this.#hover(point);
    press.hasMoved ||= Math.hypot(point.x - press.origin.x, point.y - press.origin.y) > CLICK_SLACK;
    if (!press.hasMoved) return;
    board.hovered = null;
    if (press.drag) {
      this.#carry(press.drag, point);
    } else {
      board.view.pan(point.x - press.last.x, point.y - press.last.y);
      board.tip.hide();
      board.canvas.style.cursor = "grabbing";
    }
    press.last = point;
    board.redraw();
  }

  #carry(drag, point) {
    const { board } = this;
    const { view } = board;
    // Holding it past a side brings more days into view, the faster the further out it is.
    const past = point.x - clamp(point.x, drag instanceof HandleDrag ? 0 : view.left, view.width);
    if (past && !this.#creeping) {
      this.#creeping = requestAnimationFrame(() => {
        this.#creeping = 0;
        if (!this.isDragging) return;
        view.pan(-clamp(past / 6, -8, 8), 0);
        this.refresh();
      });
    }
    drag.moveTo(board.plan, view, point, board.moves);
    board.drag = drag;
    board.canvas.style.cursor = drag.refusal ? "not-allowed" : "grabbing";
    const lines = drag.refusal ? ["Not here", drag.refusal] : [drag.text, drag.detail];
    board.tip.show(point, lines, {
      refused: Boolean(drag.refusal),
      hint: drag.refusal ? "" : "Drop it to see the price",
    });
  }

  #up(point) {
    const { board } = this;
    const press = this.#press;
    if (!press) return;
    this.#press = null;
    if (!press.hasMoved) {
      const order = press.target.run?.order ?? press.target.tab?.order;
      if (order || press.target.shaft) board.select(order?.id ?? null);
    } else if (press.drag?.refusal) {
      board.endDrag();
      board.tip.show(point, ["Not moved", press.drag.refusal], { refused: true });
      this.#point = null; // so that the reason stays until the pointer moves
      return;
    } else if (press.drag) {
      board.drop(press.drag);
      this.#point = null;
      board.tip.hide();
      return;
    }
    board.endDrag();
  }

  #abandon() {
    this.#press = null;
    this.board.tip.hide();
    this.board.endDrag();
  }

  #leave() {
    if (this.#press) return;
    this.#point = this.board.hovered = null;
    this.board.tip.hide();
    this.board.redraw();
  }

  #hover(point) {
    const { board } = this;
    const target = this.#target(point);
    const { tab, run } = target;
    const isMovable = this.#isMovable(run);
    board.canvas.style.cursor = tab?.handle ? "ew-resize" : isMovable ? "move" : run || tab?.order ? "pointer" : "grab";
    if (tab) {
      board.tip.show(point, [tab.text], { hint: HANDLE_HINTS[tab.handle] });
    } else if (target.shaft) {
      const lock = isMovable && board.moves?.locks[`${run.shaft}/${run.first}`];
      const toSelect = run && board.canMove ? "Click to select it, then drag to move it" : "";
      const hint = lock || (isMovable ? "Drag it to pin it to another shaft or day" : toSelect);
      board.tip.show(point, linesAbout(board.plan, target, board.data.changedMeans), { hint });
    } else if (point.y >= TOP) {
      const shaft = board.view.shaftAt(point.y);
      const hint = "Turn the wheel here to zoom the shafts alone";
      board.tip.show(point, [`Shaft ${shaft}`, board.plan.machineOf(shaft)?.name], { hint });
    } else {
      board.tip.hide();
    }
    if (board.hovered !== run) board.redraw();
    board.hovered = run;
  }

  #wheel(event) {
    const { view } = this.board;
    const { x, y } = this.#pointOf(event);
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    const factor = Math.exp(-clamp(event.deltaY * unit, -300, 300) * (event.ctrlKey ? 0.01 : 0.0025));
    if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      view.pan(-(event.deltaX || event.deltaY) * unit, 0);
    } else {
      const hasZoomed = x < view.left ? view.zoomShafts(factor, y) : view.zoom(factor, x, y);
      // With nothing left to zoom out to, the wheel scrolls the page, but not in the same sweep that zoomed.
      if (!hasZoomed && factor < 1 && event.timeStamp - (this.zoomedAt ?? -Infinity) > 500) return;
    }
    this.zoomedAt = event.timeStamp;
    event.preventDefault();
    this.board.redraw();
    this.refresh();
  }

  #key(event) {
    const { view } = this.board;
    const [across, down] = [view.plotWidth / 5, view.plotHeight / 5];
    const zoom = (factor) => view.zoom(factor, view.left, TOP);
    const action = {
      ArrowLeft: () => view.pan(across, 0),
      ArrowRight: () => view.pan(-across, 0),
      ArrowUp: () => view.pan(0, down),
      ArrowDown: () => view.pan(0, -down),
      "+": () => zoom(1.5),
      "=": () => zoom(1.5),
      "-": () => zoom(1 / 1.5),
      Home: () => view.showWhole(),
      Escape: () => (this.#press ? this.#abandon() : this.board.select(null)),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
    this.board.redraw();
  }
}
