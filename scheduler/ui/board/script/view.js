// Which days and shafts are in view, and where they lie on the canvas.

export const DATES_HEIGHT = 38;
export const LANE_HEIGHT = 16; // under the dates: the selected order's handles, and marks on days
export const TOP = DATES_HEIGHT + LANE_HEIGHT;
export const SMALLEST_READABLE_ROW = 7.5;
const COMFORTABLE_ROW = 12;
const FEWEST_DAYS = 7;
const FEWEST_ROWS = 8;
const HANDLE_ROOM = 44; // beyond the plan's end, for the finish handle

export function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}

/** Holds days rather than pixels, so that it shows the same days of the next plan. */
export class View {
  isWhole = true;

  /** `left` is the width of the shafts' names. */
  fit(plan, left, width, height) {
    Object.assign(this, { plan, left, width, height });
    this.plotWidth = Math.max(width - left, 2 * HANDLE_ROOM);
    this.plotHeight = Math.max(height - TOP, 1);
    if (this.isWhole) this.showWhole();
    else this.#show(plan.position(this.firstDay), plan.position(this.endDay) - plan.position(this.firstDay));
  }

  showWhole() {
    [this.topShaft, this.rows] = [1, this.plan.capacity];
    this.#show(this.#wholeFrom, this.#wholeSpan);
  }

  /** That many days, from the day at the left or, if it is given, from `day`. */
  showDays(days, day) {
    const first = day ?? Math.max(Math.round(this.firstDay), this.plan.start);
    this.rows = this.#rowsWhenZoomed;
    this.#show(this.plan.position(first), this.plan.position(first + days) - this.plan.position(first));
  }

  /** Zooms in by `factor` about a point, and says whether anything changed. Shafts follow until they are readable. */
  zoom(factor, x, y) {
    const before = [this.span, this.rows];
    const share = clamp((x - this.left) / this.plotWidth, 0, 1);
    const span = clamp(this.span / factor, this.#weekSpan, Math.max(this.span, this.#wholeSpan));
    this.#setRows(Math.max(this.rows / factor, Math.min(this.rows, this.#rowsWhenZoomed)), y);
    if (factor < 1 && span >= this.#wholeSpan && this.rows >= this.plan.capacity) this.showWhole();
    else this.#show(this.from + share * (this.span - span), span);
    return Math.abs(this.span - before[0]) + Math.abs(this.rows - before[1]) > 1e-6;
  }

  zoomShafts(factor, y) {
    const before = this.rows;
    this.#setRows(this.rows / factor, y);
    this.#show(this.from, this.span);
    return this.rows !== before;
  }

  /** Moves the picture by that many pixels. */
  pan(right, down) {
    this.topShaft -= down / this.rowHeight;
    this.#show(this.from - right / this.dayWidth, this.span);
  }

  /** Goes to where the work begins, unless some of it is in view. */
  reveal({ blocks, first }) {
    if (blocks.some((block) => this.shows(block))) return;
    this.topShaft = blocks.find((block) => block.first === first).shaft - this.rows / 3;
    this.#show(this.plan.position(first) - this.span / 8, this.span);
  }

  shows({ first, last, shaft, lastShaft = shaft }) {
    const hasDays = last + 1 > this.firstDay && first < this.endDay;
    return hasDays && lastShaft + 1 > this.topShaft && shaft < this.topShaft + this.rows;
  }

  /** The left edge of a day. */
  x(day) {
    return this.left + (this.plan.position(day) - this.from) * this.dayWidth;
  }

  /** The upper edge of a shaft's row. */
  y(shaft) {
    return TOP + (shaft - this.topShaft) * this.rowHeight;
  }

  /** With its fraction. */
  dayAt(x) {
    return this.plan.dayAt(this.from + (x - this.left) / this.dayWidth);
  }

  shaftAt(y) {
    return clamp(Math.floor(this.topShaft + (y - TOP) / this.rowHeight), 1, this.plan.capacity);
  }

  /** The part in view of some days on some shafts. Its edges are whole pixels, or they would blur. */
  box({ first, last, shaft = 1, lastShaft = shaft }) {
    const x = Math.round(Math.max(this.x(first), this.left - 2));
    const y = Math.round(Math.max(this.y(shaft), TOP - 2));
    const right = Math.round(Math.min(this.x(last + 1), this.width + 2));
    const bottom = Math.round(Math.min(this.y(lastShaft + 1), this.height + 2));
    return { x, y, width: right - x, height: bottom - y };
  }

  /** The box of some days on all shafts. */
  column(first, last) {
    return this.box({ first, last, shaft: 1, lastShaft: this.plan.capacity });
  }

  get #wholeFrom() {
    return this.plan.position(this.plan.start) - this.#daysOfWork * 0.004;
  }

  get #wholeSpan() {
    const span = (this.#daysOfWork * this.plotWidth) / (this.plotWidth - HANDLE_ROOM);
    return Math.min(span, this.plan.edges.at(-1));
  }

  get #daysOfWork() {
    const { start, last } = this.plan;
    return this.plan.position(Math.max(last + 1, start + FEWEST_DAYS)) - this.plan.position(start);
  }

  get #weekSpan() {
    const day = Math.floor(this.firstDay);
    return this.plan.position(day + FEWEST_DAYS) - this.plan.position(day);
  }

  get #rowsWhenZoomed() {
    const { capacity } = this.plan;
    return this.plotHeight / capacity >= SMALLEST_READABLE_ROW ? capacity : this.plotHeight / COMFORTABLE_ROW;
  }

  #setRows(wanted, y) {
    const rows = clamp(wanted, Math.min(FEWEST_ROWS, this.plan.capacity), this.plan.capacity);
    this.topShaft += clamp((y - TOP) / this.plotHeight, 0, 1) * (this.rows - rows);
    this.rows = rows;
  }

  #show(from, span) {
    const { plan } = this;
    // A view that showed every shaft goes on doing so when the capacity changes.
    if (this.allShafts && this.allShafts !== plan.capacity) this.rows = plan.capacity;
    this.rows = Math.min(this.rows, plan.capacity);
    this.allShafts = this.rows === plan.capacity ? plan.capacity : 0;
    this.topShaft = clamp(this.topShaft, 1, plan.capacity + 1 - this.rows);
    this.span = Math.min(span, plan.edges.at(-1));
    this.from = clamp(from, 0, plan.edges.at(-1) - this.span);
    [this.firstDay, this.endDay] = [plan.dayAt(this.from), plan.dayAt(this.from + this.span)];
    [this.dayWidth, this.rowHeight] = [this.plotWidth / this.span, this.plotHeight / this.rows];
    this.isWhole = this.allShafts > 0 && from === this.#wholeFrom && span === this.#wholeSpan;
  }
}
