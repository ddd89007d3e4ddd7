// The note beside the pointer. Users' text is only ever set as text.

import { daysText, dayText } from "./dates.js";
import { clamp } from "./view.js";

const GAP = 14;

export class Tip {
  constructor(element) {
    this.element = element;
  }

  show(point, lines, { hint = "", refused = false } = {}) {
    const { element } = this;
    const row = (textContent, className = "") =>
      Object.assign(document.createElement("div"), { textContent, className });
    element.replaceChildren(...lines.filter(Boolean).map((line) => row(line)), ...(hint ? [row(hint, "hint")] : []));
    element.classList.toggle("refused", refused);
    element.hidden = false;
    const { clientWidth, clientHeight } = element.parentElement;
    const below = point.y + GAP + element.offsetHeight <= clientHeight;
    element.style.left = `${clamp(point.x + GAP, 0, clientWidth - element.offsetWidth)}px`;
    element.style.top = `${below ? point.y + GAP : Math.min(point.y, clientHeight) - GAP - element.offsetHeight}px`;
  }

  hide() {
    this.element.hidden = true;
  }
}

/** What there is to say of a shaft on a day, and of the run there if there is one. */
export function linesAbout(plan, { shaft, day, run }, changedMeans) {
  const machine = plan.machineOf(shaft);
  const where = `${shaft}${machine ? ` (${machine.name})` : ""}`;
  const ofDay = [plan.shortDays.get(day), day >= plan.start && day <= (plan.frozenUntil ?? -Infinity) && "Frozen"];
  if (run) {
    const { order } = run;
    const number = (value) => value.toLocaleString("en");
    const made = run.stage === 2 ? `, makes ${number(run.quantity)} of ${number(order.quantity)}` : "";
    const covers = (block) =>
      block.shaft <= shaft && shaft <= block.lastShaft && block.first <= day && day <= block.last;
    return [
      [`Order ${order.id}`, order.about].filter(Boolean).join(" · "),
      `Side ${run.side}, stage ${run.stage} on shaft ${where}${made}`,
      daysText(run.first, run.last),
      order.dates,
      order.outcome,
      run.pin === "hand" && "Pinned by a hand decision",
      plan.changed.some(covers) && changedMeans,
      ...ofDay,
    ];
  }
  if (plan.isOff(day)) return [plan.daysOff.get(day) || "Day off", dayText(day)];
  const outage = plan.outageAt(shaft, day);
  if (outage) return [`Shaft ${where} is out`, daysText(outage.first, outage.last), outage.why];
  return [`Shaft ${where}`, dayText(day), ...ofDay];
}
