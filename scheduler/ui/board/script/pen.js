// The canvas with the page's colours and font, and the few strokes that all layers use.

// The first three are those of reports/colours.py.
export const INK = "#1b2430";
export const LATE = "#d92d20";
export const ACCENT = "#2f7ed8";
export const HAND = "#7a3ff2";
export const WHITE = "#ffffff";

export function grey(opacity) {
  return `rgba(138, 145, 156, ${opacity})`;
}

export class Pen {
  #widths = new Map();

  constructor(canvas) {
    this.canvas = canvas;
    this.context = canvas.getContext("2d");
    this.hatch = this.#pattern("rgba(60, 70, 85, 0.22)", false);
    this.crosses = this.#pattern(grey(0.9), true);
  }

  readTheme() {
    const style = getComputedStyle(this.canvas);
    const colour = (name) => style.getPropertyValue(`--st-${name}-color`).trim();
    [this.text, this.paper, this.primary] = ["text", "background", "primary"].map(colour);
    this.family = style.fontFamily;
    this.#widths.clear();
  }

  /** Begins a frame, as sharp as the screen allows. */
  clear(width, height) {
    const scale = window.devicePixelRatio;
    const [across, down] = [Math.round(width * scale), Math.round(height * scale)];
    if (this.canvas.width !== across || this.canvas.height !== down) {
      Object.assign(this.canvas, { width: across, height: down });
    }
    this.context.setTransform(scale, 0, 0, scale, 0, 0);
    this.context.clearRect(0, 0, width, height);
  }

  /** Runs `paint` so that it stays inside `box`. */
  within({ x, y, width, height }, paint) {
    this.context.save();
    this.context.beginPath();
    this.context.rect(x, y, width, height);
    this.context.clip();
    paint();
    this.context.restore();
  }

  fill(box, style, opacity = 1) {
    this.fillAll([box], style, opacity);
  }

  /** Setting a style takes longer than filling a small box, so a large plan fills all those of one style together. */
  fillAll(boxes, style, opacity = 1) {
    this.context.globalAlpha = opacity;
    this.context.fillStyle = style;
    for (const { x, y, width, height } of boxes) this.context.fillRect(x, y, width, height);
    this.context.globalAlpha = 1;
  }

  /** The line lies inside the box. */
  outline({ x, y, width, height }, colour, thickness) {
    this.context.strokeStyle = colour;
    this.context.lineWidth = thickness;
    this.context.strokeRect(x + thickness / 2, y + thickness / 2, width - thickness, height - thickness);
  }

  upright(x, top, bottom, colour, thickness = 1, dashed = false) {
    const { context } = this;
    Object.assign(context, { strokeStyle: colour, lineWidth: thickness });
    context.setLineDash(dashed ? [5, 3] : []);
    context.beginPath();
    context.moveTo(Math.round(x) + (thickness % 2) / 2, top);
    context.lineTo(Math.round(x) + (thickness % 2) / 2, bottom);
    context.stroke();
    context.setLineDash([]);
  }

  dot(x, y, radius, colour) {
    const { context } = this;
    Object.assign(context, { fillStyle: colour, strokeStyle: WHITE, lineWidth: 1 });
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }

  /** The width of a text in pixels. It is measured once, since a frame can have thousands of labels. */
  widthOf(text, size) {
    if (!this.#widths.has(text)) {
      this.context.font = `100px ${this.family}`;
      this.#widths.set(text, this.context.measureText(text).width / 100);
    }
    return this.#widths.get(text) * size;
  }

  /** `text`, less its middle, to fit `room`: names mostly differ at their ends. Blank if under `fewest` letters fit. */
  cut(text, size, room, fewest = 1) {
    if (this.widthOf(text, size) <= room) return text;
    const letters = [...text];
    for (let kept = Math.min(letters.length - 1, Math.floor(room / size / 0.3)); kept >= fewest; kept--) {
      const shorter = [...letters.slice(0, Math.floor(kept / 2)), "…", ...letters.slice(-Math.ceil(kept / 2))].join("");
      if (this.widthOf(shorter, size) <= room) return shorter;
    }
    return "";
  }

  /** Capitals and digits are centred on `y`. */
  write(text, x, y, { size = 11, colour = this.text, align = "center", opacity = 1, turned = false } = {}) {
    const { context } = this;
    const font = `${size}px ${this.family}`;
    if (context.font !== font) context.font = font;
    Object.assign(context, { fillStyle: colour, textAlign: align, globalAlpha: opacity });
    if (turned) {
      context.save();
      context.translate(x, y);
      context.rotate(-Math.PI / 2);
      context.fillText(text, 0, size / 3);
      context.restore();
    } else {
      context.fillText(text, x, Math.round(y + size / 3));
    }
    context.globalAlpha = 1;
  }

  #pattern(colour, crossed) {
    const tile = Object.assign(document.createElement("canvas"), { width: 6, height: 6 });
    const context = Object.assign(tile.getContext("2d"), { strokeStyle: colour });
    context.stroke(new Path2D(crossed ? "M0 6L6 0M0 0L6 6" : "M0 6L6 0"));
    return this.context.createPattern(tile, "repeat");
  }
}
