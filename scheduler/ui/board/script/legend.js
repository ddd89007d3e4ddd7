// The key under the board. It names only the marks that this plan has.

import { hasPin } from "./bars.js";

export function fillLegend(list, plan, changedMeans) {
  const { blocks } = plan;
  const entries = [
    ["stage1", "Stage 1", blocks.some((block) => block.stage === 1)],
    ["stage2", "Stage 2", true],
    ["late", "Late", blocks.some((block) => block.last > block.order.lastOnTime)],
    ["off", "Day off", plan.daysOff.size],
    ["short", "Short day", plan.shortDays.size],
    ["out", "Shaft out", plan.outages.length],
    ["frozen", "Frozen", plan.frozenUntil !== null],
    ["held", "Pinned", blocks.some((block) => block.pin === "held" && hasPin(plan, block))],
    ["hand", "Hand decision", plan.marks.length || blocks.some((block) => block.pin === "hand")],
    ["changed", changedMeans, plan.changed.length],
  ];
  const items = entries
    .filter(([, , isUsed]) => isUsed)
    .map(([className, name]) => {
      const item = document.createElement("li");
      item.append(Object.assign(document.createElement("i"), { className }), name);
      return item;
    });
  list.replaceChildren(...items);
}
