// Lines down the board and their tabs in the lane: today, the selected order's days, and hand decisions.

import { dayText } from "./dates.js";
import { HAND, LATE, WHITE } from "./pen.js";
import { DATES_HEIGHT, LANE_HEIGHT, TOP } from "./view.js";

const SIZE = 10.5;
const HINT = "Wheel to zoom, drag to pan. Click an order to select it";

/** Returns the tabs in view. Each has its box and a text for the pointer; one that can be dragged has a `handle`. */
export function paintMarks(pen, plan, view, { today, work, canMove }) {
  const tabs = [];
  for (const mark of [...orderMarks(pen, plan, work, canMove), ...dayMarks(pen, plan, today, work)]) {
    const x = view.x(mark.edge);
    if (x < view.left - 1 || x > view.width) continue;
    pen.upright(x, DATES_HEIGHT + 1, view.height, mark.colour, mark.thin ? 1 : 2, mark.dashed);
    // A tab takes the other side of its line if its own is taken, and is left out if both are.
    const width = Math.ceil(pen.widthOf(mark.name, SIZE)) + 9;
    const places = mark.leftOfLine ? [x - width, x] : [x, x - width];
    const isFree = (left) => tabs.every(({ box }) => left >= box.x + box.width || left + width <= box.x);
    const left = places.map(Math.round).find((each) => each >= 0 && each + width <= view.width && isFree(each));
    if (left !== undefined)
      tabs.push({ ...mark, x, box: { x: left, y: DATES_HEIGHT + 1, width, height: LANE_HEIGHT - 2 } });
  }
  if (work) {
    const span = view.column(work.first, work.last);
    if (span.width > 0) pen.fill({ ...span, y: DATES_HEIGHT + 6, height: 4 }, pen.primary, 0.35);
  }
  for (const tab of tabs) paintTab(pen, tab);
  if (!work) tabs.push(...paintDecisions(pen, plan, view));
  if (!work && !plan.marks.length) paintHint(pen, view, tabs, canMove);
  return tabs;
}

export function paintTab(pen, { box, name, colour, textColour = WHITE }) {
  pen.context.fillStyle = colour;
  pen.context.beginPath();
  pen.context.roundRect(box.x, box.y, box.width, box.height, 3);
  pen.context.fill();
  pen.write(name, box.x + box.width / 2, box.y + box.height / 2, { size: SIZE, colour: textColour });
}

function orderMarks(pen, plan, work, canMove) {
  if (!work) return [];
  const { order, first, last } = work;
  const own = { colour: pen.primary };
  const decisions = plan.marks.filter((mark) => plan.orders[mark.order] === order);
  return [
    { ...own, name: "Finish", edge: last + 1, text: `Complete on ${dayText(last)}`, handle: canMove && "finish" },
    {
      ...own,
      name: "Start",
      edge: first,
      leftOfLine: true,
      text: `Starts on ${dayText(first)}`,
      handle: canMove && "start",
    },
    { name: "Due", edge: order.due + 1, colour: LATE, dashed: true, text: `Due ${dayText(order.due)}` },
    ...decisions.map((mark) => {
      const name = mark.kind === "finish_by" ? "Finish by" : "Not before";
      return { name, edge: edgeOf(mark), colour: HAND, dashed: true, text: mark.text };
    }),
  ];
}

function dayMarks(pen, plan, today, work) {
  const look = { colour: pen.text, textColour: pen.paper, thin: true };
  const start = { ...look, name: "Start date", edge: plan.start, text: `The plan starts on ${dayText(plan.start)}` };
  const now = { ...look, name: "Today", edge: today, thin: false, text: `Today is ${dayText(today)}` };
  // Beside an order's "Start", the plan's "Start date" would puzzle.
  return today === plan.start || work ? [now] : [now, start];
}

function edgeOf(mark) {
  return mark.kind === "finish_by" ? mark.day + 1 : mark.day;
}

/** With no order selected, each "finish by" and "not before" is a dot in the lane. */
function paintDecisions(pen, plan, view) {
  const inView = plan.marks.filter((mark) => edgeOf(mark) >= view.firstDay && edgeOf(mark) <= view.endDay);
  return inView.map((mark) => {
    const x = view.x(edgeOf(mark));
    pen.dot(x, DATES_HEIGHT + LANE_HEIGHT / 2, 5, HAND);
    const box = { x: x - 6, y: DATES_HEIGHT, width: 12, height: LANE_HEIGHT };
    return { box, text: mark.text, order: plan.orders[mark.order] };
  });
}

function paintHint(pen, view, tabs, canMove) {
  const room = view.width - tabs.reduce((x, { box }) => Math.max(x, box.x + box.width), view.left) - 10;
  const hints = canMove ? [`${HINT}, then drag its finish, its start or a bar.`, `${HINT}.`] : [`${HINT}.`];
  const hint = hints.find((text) => pen.widthOf(text, 11) <= room);
  if (hint) pen.write(hint, view.width - 2, TOP - LANE_HEIGHT / 2, { align: "right", opacity: 0.6 });
}
