// A handle or a run on its way to another place. Python says which places are closed and why: see planning/fences.py.

import { barBox } from "./bars.js";
import { daysText, dayText } from "./dates.js";
import { paintTab } from "./marks.js";
import { HAND, LATE } from "./pen.js";
import { clamp, DATES_HEIGHT } from "./view.js";

/** The reason why a place is closed, if it is. A run is not kept from what it holds itself. */
function refusal(fences, day, shaft = null, run = null) {
  const hasDay = run && run.first <= day && day <= run.last;
  const applies = (fence, to) => fence.shaft === null || fence.shaft === to;
  return fences.find((fence) => {
    return fence.first <= day && day <= fence.last && applies(fence, shaft) && !(hasDay && applies(fence, run.shaft));
  })?.reason;
}

/** Shades the closed places, so that the planner sees them before meeting them. */
function paintFences(pen, plan, view, fences, run) {
  const closed = new Path2D();
  for (const fence of fences) {
    const days = { first: Math.max(fence.first, plan.axis[0]), last: Math.min(fence.last, plan.axis[1]) };
    const place = { ...days, shaft: fence.shaft ?? 1, lastShaft: fence.shaft ?? plan.capacity };
    const isOwn = run && fence.shaft === run.shaft && fence.first === run.first;
    if (view.shows(place) && !isOwn) closed.rect(...Object.values(view.box(place)));
  }
  pen.context.fillStyle = "rgba(217, 45, 32, 0.14)";
  pen.context.fill(closed);
}

/** The order's start or finish. In both classes `moves` is null until Python has answered the selection. */
export class HandleDrag {
  constructor(tab, point) {
    this.tab = tab;
    this.kind = tab.handle;
    this.grip = point.x - tab.x;
  }

  moveTo(plan, view, point, moves) {
    this.edge = Math.round(view.dayAt(clamp(point.x - this.grip, view.left, view.width)));
    this.day = this.kind === "finish" ? this.edge - 1 : this.edge;
    this.fences = moves?.[this.kind] ?? [];
    this.refusal = refusal(this.fences, this.day);
    this.text = `${this.kind === "finish" ? "Finish by" : "Not before"} ${dayText(this.day)}`;
    this.detail = plan.daysOff.get(this.day) || "";
  }

  get gesture() {
    return { kind: this.kind, day: this.day };
  }

  paintPlace(pen, plan, view, isHeld) {
    if (isHeld) paintFences(pen, plan, view, this.fences);
  }

  paintLine(pen, view) {
    const [x, colour] = [view.x(this.edge), this.refusal ? LATE : HAND];
    pen.upright(x, DATES_HEIGHT + 1, view.height, colour, 2);
    paintTab(pen, { ...this.tab, colour, box: { ...this.tab.box, x: this.tab.box.x + x - this.tab.x } });
  }
}

export class RunDrag {
  constructor(plan, run, heldDay) {
    this.run = run;
    this.length = plan.workingDays(run.first, run.last).length;
    this.grip = plan.workingDays(run.first, heldDay).length - 1;
  }

  moveTo(plan, view, point, moves) {
    const { run } = this;
    const day = Math.floor(view.dayAt(clamp(point.x, view.left, view.width - 1)));
    const shaft = view.shaftAt(point.y);
    const first = plan.stepped(day, -this.grip);
    this.place = { shaft, first, last: plan.stepped(first, this.length - 1) };
    this.fences = moves ? [...moves.stages[`${run.side}${run.stage}`], ...moves.plant] : [];
    const reasons = plan.workingDays(first, this.place.last).map((each) => refusal(this.fences, each, shaft, run));
    const dayOff = plan.isOff(day) && `${dayText(day)} is a day off.`;
    this.refusal = moves?.locks[`${run.shaft}/${run.first}`] || dayOff || reasons.find(Boolean);
    this.text = `Pin side ${run.side}, stage ${run.stage} to shaft ${shaft}`;
    this.detail = daysText(first, this.place.last);
  }

  get gesture() {
    const { place, run } = this;
    return { kind: "run", day: place.first, shaft: place.shaft, fromDay: run.first, fromShaft: run.shaft };
  }

  paintPlace(pen, plan, view, isHeld) {
    if (isHeld) paintFences(pen, plan, view, this.fences, this.run);
    if (view.shows(this.run)) pen.fill(view.box(this.run), pen.paper, 0.6);
    if (!view.shows(this.place)) return;
    pen.fill(barBox(view, this.place), this.run.order.colour);
    pen.outline(view.box(this.place), this.refusal ? LATE : HAND, 2);
  }

  paintLine() {}
}
