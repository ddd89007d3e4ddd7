// One board on the page. It draws what Python sends and reports gestures; every rule stays in Python.

import { paintDates, paintShafts, shaftsWidth } from "./axes.js";
import { barBox, paintBars, paintPins } from "./bars.js";
import { Gestures } from "./gestures.js";
import { paintLabels } from "./labels.js";
import { fillLegend } from "./legend.js";
import { paintMarks } from "./marks.js";
import { Pen } from "./pen.js";
import { Plan } from "./plan.js";
import { Snapshot } from "./snapshot.js";
import { Tip } from "./tip.js";
import { clamp, TOP, View } from "./view.js";

const FOOT_HEIGHT = 24;
const MOST_BARS_A_FRAME = 1000;
const [LOWEST_ROW, TALLEST_ROW, USUAL_SHAFTS] = [8.6, 30, 50];

// Kept outside the boards, so that a view also survives a visit to another page.
const views = new Map();

/** Streamlit calls this on every change of the data or the theme. Tests and benchmarks read the element's `board`. */
export function show({ parentElement, data, setStateValue }) {
  const root = parentElement.querySelector(".board");
  root.board ??= new Board(root);
  root.board.receive(data, (gesture) => setStateValue("gesture", gesture));
  // Streamlit also cleans up after a call that a newer one has overtaken, while the board is still on the page.
  return root.board.followSize();
}

class Board {
  tabs = [];
  labels = [];
  #sent = 0;
  #frame = 0;
  #following = null;
  #snapshot = new Snapshot();

  constructor(root) {
    this.root = root;
    this.canvas = root.querySelector("canvas");
    this.pen = new Pen(this.canvas);
    this.tip = new Tip(root.querySelector(".tip"));
    this.gestures = new Gestures(this);
    new ResizeObserver(() => this.#fit()).observe(this.canvas);
    for (const button of root.querySelectorAll(".zoom button")) {
      button.addEventListener("click", () => this.#showDays(Number(button.dataset.days)));
    }
  }

  /** Listens to the window, in place of any earlier call. Returns a function that ends this call's listening alone. */
  followSize() {
    this.#following?.abort();
    const following = new AbortController();
    this.#following = following;
    const { signal } = following;
    window.addEventListener("resize", () => this.#fit(), { signal });
    document.fonts.addEventListener("loadingdone", () => this.#fit(), { signal });
    return () => following.abort();
  }

  receive(data, send) {
    this.send = send;
    this.latest = data;
    // A better plan waits for the end of a drag, or the bar would vanish from the planner's hand.
    if (!this.gestures.isDragging || data.version === this.data.version) this.#adopt(data);
  }

  get canMove() {
    return this.data.mode === "edit" && !this.dropped;
  }

  /** The places that are closed to the selected order, once Python has sent them. */
  get moves() {
    return this.data.moves?.order === this.work?.order.id ? this.data.moves : null;
  }

  select(id) {
    if (id === (this.work?.order.id ?? null) || this.dropped || this.data.mode === "priced") return;
    this.work = this.plan.workOf(id);
    this.#report({ kind: "select" });
  }

  /** The dropped piece stays where it is until its price has come. */
  drop(drag) {
    this.dropped = drag;
    this.#report({ ...drag.gesture, version: this.data.version });
    this.drag = null;
  }

  endDrag() {
    this.drag = null;
    this.#adopt(this.latest);
  }

  redraw() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.#paint();
    });
  }

  #report(gesture) {
    // The clock's number stays new after the page is loaded again, which a count would not.
    this.#sent = Math.max(Date.now(), this.#sent + 1);
    this.send({ ...gesture, order: this.work?.order.id ?? null, number: this.#sent });
    this.redraw();
  }

  #adopt(data) {
    if (data.view !== this.data?.view) this.#sent = 0;
    // Until Python has answered the last gesture, what it sends of the selection is older than what is shown.
    const isAnswered = data.answered >= this.#sent;
    const [before, isFirst] = [this.work?.order.id ?? null, !this.data];
    const selected = isAnswered ? data.selected : before;
    if (data.version !== this.data?.version) {
      this.plan = new Plan(data.plan);
      this.hovered = null;
      fillLegend(this.root.querySelector(".legend"), this.plan, data.changedMeans);
    }
    this.data = data;
    this.work = this.plan.workOf(selected);
    if (isAnswered && data.mode !== "pricing") this.dropped = null;
    if (!views.has(data.view)) views.set(data.view, new View());
    this.view = views.get(data.view);
    this.#fit();
    if (this.work && selected !== before && !isFirst) this.#reveal();
    this.gestures.refresh();
  }

  /** Shows an order that was selected elsewhere, such as in the table further down. */
  #reveal() {
    this.view.reveal(this.work);
    if (this.root.getBoundingClientRect().top < 0) this.root.scrollIntoView({ behavior: "smooth", block: "center" });
  }

  #showDays(days) {
    if (days) this.view.showDays(days, this.view.isWhole ? this.work?.first : undefined);
    else this.view.showWhole();
    if (this.work) this.view.reveal(this.work);
    this.redraw();
  }

  /** Fills the window down to its lower edge, as far as that leaves the rows readable. */
  #fit() {
    if (!this.plan || !this.root.isConnected) return;
    const { capacity } = this.plan;
    const scrolled = document.querySelector('[data-testid="stMain"]')?.scrollTop ?? 0;
    const room = window.innerHeight - this.root.getBoundingClientRect().top - scrolled - 6;
    const heightOf = (rows) => TOP + rows + FOOT_HEIGHT;
    const least = heightOf(
      Math.max(Math.min(capacity, USUAL_SHAFTS) * LOWEST_ROW, Math.min(capacity, 8) * TALLEST_ROW),
    );
    this.root.style.height = `${Math.ceil(clamp(room, least, heightOf(capacity * TALLEST_ROW)))}px`;
    this.pen.readTheme();
    this.view.fit(this.plan, shaftsWidth(this.pen, this.plan), this.canvas.clientWidth, this.canvas.clientHeight);
    this.redraw();
  }

  #paint() {
    const { pen, plan, view, work, hovered } = this;
    const blocks = plan.blocks.filter((block) => view.shows(block));
    const piece = this.drag ?? this.dropped;
    // While a move is priced, what would move matters more than whose it is.
    const selected = this.data.mode === "priced" && plan.changed.length ? null : work?.order;
    const slides = this.gestures.isPanning && blocks.length > MOST_BARS_A_FRAME;
    pen.clear(view.width, view.height);
    pen.within({ x: view.left, y: TOP, width: view.plotWidth, height: view.plotHeight }, () => {
      // Frames go on until one is painted in full, even if the pointer rests.
      if (slides && this.#snapshot.slide(pen, view)) return this.redraw();
      paintBars(pen, plan, view, blocks, selected);
      paintPins(pen, plan, view, blocks);
      this.labels = paintLabels(pen, plan, view, blocks, selected);
      if (hovered && view.shows(hovered)) pen.outline(barBox(view, hovered), pen.text, 1.5);
      piece?.paintPlace(pen, plan, view, piece === this.drag);
      if (slides) this.#snapshot.take(pen, view);
    });
    paintDates(pen, plan, view);
    paintShafts(pen, plan, view);
    this.tabs = paintMarks(pen, plan, view, { today: this.data.today, work, canMove: this.canMove });
    piece?.paintLine(pen, view);
    this.root.querySelector('[data-days=""]').setAttribute("aria-pressed", view.isWhole);
    this.painted = { version: this.data.version, capacity: plan.capacity, at: performance.now() };
  }
}
