// The names on the bars. Each lies inside the part of its block that is in view, so no two can overlap.

import { barBox, CUT_FROM, hasPin } from "./bars.js";
import { INK } from "./pen.js";
import { SMALLEST_READABLE_ROW, TOP } from "./view.js";

const PADDING = 2;
const PIN_ROOM = 8;

/** Returns each label with the box of its text and that of its bar. Faded bars keep theirs, faded too. */
export function paintLabels(pen, plan, view, blocks, selected) {
  const labels = [];
  for (const block of blocks) {
    if ((block.lastShaft - block.shaft + 1) * view.rowHeight < SMALLEST_READABLE_ROW) continue;
    const look = selected && block.order !== selected ? { colour: pen.text, opacity: 0.35 } : { colour: INK };
    for (const piece of piecesOf(plan, view, block)) {
      const bar = roomIn(view, piece, piece.first === block.first && hasPin(plan, block));
      const label = bar.width >= 8 && bar.height >= 6 && fitting(pen, view, block, bar);
      if (label) labels.push({ text: label.lines.join(" "), box: paintLabel(pen, { ...label, ...look }, bar), bar });
    }
  }
  return labels;
}

function paintLabel(pen, label, bar) {
  const { lines, size, length, turned } = label;
  const [x, y] = [bar.x + bar.width / 2, bar.y + bar.height / 2];
  for (const [index, line] of lines.entries())
    pen.write(line, x, y + (index - (lines.length - 1) / 2) * (size + 1), label);
  const thickness = lines.length * (size + 1) - 1 - size / 3;
  const [width, height] = turned ? [thickness, length] : [length, thickness];
  return { x: x - width / 2, y: y - height / 2, width, height };
}

/** The block itself, or its pieces in view where days off cut it. */
function piecesOf(plan, view, block) {
  if (view.dayWidth < CUT_FROM) return [block];
  const pieces = [];
  for (const day of plan.workingDays(
    Math.max(block.first, Math.floor(view.firstDay)),
    Math.min(block.last, view.endDay),
  )) {
    if (pieces.at(-1)?.last === day - 1) pieces.at(-1).last = day;
    else pieces.push({ ...block, first: day, last: day });
  }
  return pieces;
}

function roomIn(view, piece, isPinned) {
  const box = barBox(view, piece);
  const [x, y] = [Math.max(box.x + (isPinned ? PIN_ROOM : 0), view.left), Math.max(box.y, TOP)];
  const [right, bottom] = [Math.min(box.x + box.width, view.width), Math.min(box.y + box.height, view.height)];
  return { x, y, width: right - x, height: bottom - y };
}

/** The most telling name that fits: across, else up a tall bar, else cut short. */
function fitting(pen, view, { order, side }, { width, height }) {
  const size = height >= 13 ? 11 : Math.min(10, Math.max(8, Math.floor(view.rowHeight)), height + 2);
  const both = `${order.id} ${side}`;
  const choices = [
    [both],
    [order.id, side],
    [order.id],
    [`${order.short} ${side}`],
    [order.short, side],
    [order.short],
  ];
  if (order.about) choices.unshift([both, order.about], [`${both} · ${order.about}`]);
  for (const lines of choices) {
    if (lines.length > 1 && height < 2 * size + 3) continue;
    const length = Math.max(...lines.map((line) => pen.widthOf(line, size)));
    // Only the last resort may fill its bar from edge to edge.
    if (length <= width - (lines === choices.at(-1) ? PADDING : 3 * PADDING)) return { lines, size, length };
  }
  const small = Math.min(10, width + 1);
  for (const text of height > width ? [both, order.id, order.short] : []) {
    const length = pen.widthOf(text, small);
    if (length <= height - PADDING) return { lines: [text], size: small, length, turned: true };
  }
  const text = width >= 24 && pen.cut(order.id, size, width - PADDING, 3);
  return text && { lines: [text], size, length: pen.widthOf(text, size) };
}
