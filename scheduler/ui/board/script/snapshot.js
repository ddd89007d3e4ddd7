// A copy of the painted bars. Thousands of them take longer than a frame to paint, so a pan slides this copy instead,
// and paints them afresh only a few times a second.

const LIFETIME = 120; // milliseconds, for which the strip that a pan uncovers may stay blank

export class Snapshot {
  #canvas = document.createElement("canvas");
  #taken = null;

  take(pen, view) {
    const { width, height } = pen.canvas;
    Object.assign(this.#canvas, { width, height });
    this.#canvas.getContext("2d").drawImage(pen.canvas, 0, 0);
    const { plan, from, topShaft, dayWidth, rowHeight } = view;
    this.#taken = { plan, from, topShaft, dayWidth, rowHeight, at: performance.now() };
  }

  /** Draws the copy where the view has moved it to. Returns false if it is too old, or of another plan or zoom. */
  slide(pen, view) {
    const taken = this.#taken;
    const isSame = ["plan", "dayWidth", "rowHeight"].every((name) => taken?.[name] === view[name]);
    if (!isSame || performance.now() - taken.at > LIFETIME) return false;
    const right = Math.round((taken.from - view.from) * view.dayWidth);
    const down = Math.round((taken.topShaft - view.topShaft) * view.rowHeight);
    pen.context.drawImage(this.#canvas, right, down, view.width, view.height);
    return true;
  }
}
