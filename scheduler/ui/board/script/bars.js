// The work itself, and what the calendar and the plant lay over it.

import { ACCENT, grey, HAND, LATE, WHITE } from "./pen.js";
import { TOP } from "./view.js";

export const CUT_FROM = 11; // from this width of a day on, a day off cuts a bar in two
const FADED = 0.2;
const UNCHANGED = 0.55;

/** `blocks` are those in view. All but the `selected` order fade; failing that, unchanged work beside changed work. */
export function paintBars(pen, plan, view, blocks, selected) {
  const changed = plan.changed.filter((block) => view.shows(block));
  paintMachineLines(pen, plan, view);
  paintWork(pen, view, blocks);
  paintLateness(pen, view, blocks);
  if (view.rowHeight >= 4) for (const block of changed) pen.outline(barBox(view, block), ACCENT, thickness(view));
  const own = blocks.filter((block) => block.order === selected);
  if (selected) fadeAllBut(pen, view, own, FADED);
  else if (plan.changed.length) fadeAllBut(pen, view, changed, UNCHANGED);
  paintOutages(pen, plan, view);
  paintCalendar(pen, plan, view);
}

/** A dot at the start of each pinned run. Frozen days hold all their work, so that needs none. */
export function paintPins(pen, plan, view, blocks) {
  for (const block of blocks.filter((each) => hasPin(plan, each))) {
    const box = barBox(view, block);
    if (block.pin === "hand") pen.outline(box, HAND, 1.5);
    pen.dot(box.x + Math.min(4.5, box.width / 2), box.y + box.height / 2, 3, block.pin === "hand" ? HAND : "#5b6472");
  }
}

export function hasPin(plan, block) {
  return block.pin === "hand" || (block.pin === "held" && block.first > (plan.frozenUntil ?? -Infinity));
}

/** A block's box, less the gap to its neighbours where there is room for one. */
export function barBox(view, block) {
  const box = view.box(block);
  box.width = Math.max(1, box.width - (view.dayWidth >= 6 ? 1 : 0));
  box.height = Math.max(1, box.height - (view.rowHeight >= 5 ? 1 : 0));
  return box;
}

function thickness(view) {
  return view.rowHeight >= 14 ? 2 : 1;
}

/** A veil with holes in it is much quicker than drawing each bar translucent. */
function fadeAllBut(pen, view, blocks, opacity) {
  const veil = new Path2D();
  veil.rect(view.left, TOP, view.plotWidth, view.plotHeight);
  for (const { x, y, width, height } of blocks.map((block) => view.box(block))) veil.rect(x, y, width, height);
  Object.assign(pen.context, { fillStyle: pen.paper, globalAlpha: 1 - opacity });
  pen.context.fill(veil, "evenodd");
  pen.context.globalAlpha = 1;
}

function paintWork(pen, view, blocks) {
  const [byOrder, stage1s] = [new Map(), []];
  for (const block of blocks) {
    const box = barBox(view, block);
    if (!byOrder.has(block.order)) byOrder.set(block.order, []);
    byOrder.get(block.order).push(box);
    if (block.stage === 1) stage1s.push(box);
  }
  for (const [order, boxes] of byOrder) pen.fillAll(boxes, order.colour);
  pen.fillAll(stage1s, WHITE, 0.5);
  if (view.rowHeight >= 5) pen.fillAll(stage1s, pen.hatch);
}

function paintLateness(pen, view, blocks) {
  const tooSmallToOutline = [];
  for (const { first, last, shaft, lastShaft, order } of blocks) {
    const late = { first: Math.max(first, order.lastOnTime + 1), last, shaft, lastShaft };
    if (late.first > last || !view.shows(late)) continue;
    const box = barBox(view, late);
    if (box.width >= 5 && box.height >= 5) pen.outline(box, LATE, thickness(view));
    else tooSmallToOutline.push(box);
  }
  pen.fillAll(tooSmallToOutline, LATE, 0.55);
}

function paintOutages(pen, plan, view) {
  for (const outage of plan.outages.filter((each) => view.shows(each))) {
    pen.fill(view.box(outage), grey(0.25));
    pen.fill(view.box(outage), pen.crosses);
  }
}

function paintCalendar(pen, plan, view) {
  // Where a day is a pixel or two wide, weekends would only make stripes.
  const fewest = view.dayWidth >= 2.5 ? 1 : 4;
  for (let day = Math.floor(view.firstDay); day < view.endDay; day++) {
    if (plan.shortDays.has(day)) pen.fill(view.column(day, day), "rgba(245, 166, 35, 0.35)");
    const first = day;
    while (plan.isOff(day) && plan.isOff(day + 1)) day++;
    if (plan.isOff(first) && day - first + 1 >= fewest) {
      pen.fill(view.column(first, day), pen.paper, view.dayWidth >= CUT_FROM ? 1 : 0.3);
      pen.fill(view.column(first, day), grey(0.16));
    }
  }
  if (plan.frozenUntil !== null && plan.frozenUntil + 1 > view.firstDay) {
    pen.fill(view.column(plan.start, plan.frozenUntil), ACCENT, 0.2);
    pen.upright(view.x(plan.frozenUntil + 1), TOP, view.height, ACCENT, 2);
  }
}

/** They lie under the bars, in the gaps between rows, so that they cross no label. */
function paintMachineLines(pen, plan, view) {
  for (const { first, last } of plan.machines) {
    if ((last - first + 1) * view.rowHeight < 14 || last === plan.capacity) continue;
    pen.fill({ x: view.left, y: Math.round(view.y(last + 1)) - 1, width: view.plotWidth, height: 1 }, pen.text, 0.45);
  }
}
