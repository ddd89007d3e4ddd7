// The dates above the work and the shafts beside it. Both stay in view, and thin out as the view widens.

import { partsOf } from "./dates.js";
import { grey } from "./pen.js";
import { DATES_HEIGHT, TOP } from "./view.js";

const NUMBERS_WIDTH = 26;
const LONGEST_NAME = 84;
const NAME_SIZE = 11;
const NARROWEST_DAY = 12; // that still has room for its number
const MONDAY_ROOM = 23;
const [MONTH_LINE, WEEKDAY_LINE, NUMBER_LINE] = [7, 20, 31];

/** The width that the shafts' numbers and the machines' names need. */
export function shaftsWidth(pen, plan) {
  const widest = plan.machines.reduce((width, { name }) => Math.max(width, pen.widthOf(name, NAME_SIZE)), 0);
  return Math.max(36, NUMBERS_WIDTH + Math.ceil(Math.min(widest + 6, LONGEST_NAME)));
}

export function paintDates(pen, plan, view) {
  const days = [];
  for (let day = Math.floor(view.firstDay); day < view.endDay; day++) days.push({ day, ...partsOf(day) });
  pen.within({ x: view.left, y: 0, width: view.plotWidth, height: DATES_HEIGHT }, () => {
    const hasWeeks = view.dayWidth >= 1.6;
    paintPeriods(pen, view, days, MONTH_LINE, hasWeeks ? ({ month, year }) => [`${month} ${year}`, month] : yearNames);
    if (view.dayWidth >= NARROWEST_DAY) paintDays(pen, plan, view, days);
    else if (hasWeeks) paintMondays(pen, view, days);
    else paintPeriods(pen, view, days, NUMBER_LINE - 4, ({ month }) => [month, month[0]]);
  });
  pen.fill({ x: view.left, y: DATES_HEIGHT - 1, width: view.plotWidth, height: 1 }, grey(0.4));
}

export function paintShafts(pen, plan, view) {
  pen.within({ x: 0, y: TOP, width: view.left, height: view.plotHeight }, () => {
    const every = [1, 2, 5, 10, 20, 50, 100, 500].find((step) => step * view.rowHeight >= (step === 1 ? 8.5 : 14));
    const size = every === 1 ? Math.min(11, Math.floor(view.rowHeight + 0.5)) : 10;
    for (let shaft = Math.floor(view.topShaft); shaft < view.topShaft + view.rows; shaft++) {
      const y = view.y(shaft + 0.5);
      if (shaft % every === 0 && y >= TOP + size / 3 && y <= view.height - size / 3) {
        pen.write(String(shaft), view.left - 4, y, { size, align: "right", opacity: 0.7 });
      }
    }
    paintMachines(pen, plan, view);
  });
}

function yearNames({ year }) {
  return [String(year)];
}

/** Each month or year is named at the left of its part in view. `namesOf` gives a day's names, the longest first. */
function paintPeriods(pen, view, days, y, namesOf) {
  const begins = days.filter((each, index) => !index || namesOf(each)[0] !== namesOf(days[index - 1])[0]);
  begins.forEach((each, index) => {
    const x = Math.max(view.left, view.x(each.day));
    const room = (begins[index + 1] ? view.x(begins[index + 1].day) : view.width) - x - 5;
    const name = namesOf(each).find((text) => pen.widthOf(text, 11.5) <= room);
    if (index && room > 2) pen.upright(x, y - 6, y + 6, grey(0.6));
    if (name) pen.write(name, x + 3, y, { size: 11.5, align: "left" });
  });
}

function paintDays(pen, plan, view, days) {
  for (const { day, weekday, number } of days) {
    const [left, right] = [Math.max(view.left, view.x(day)), Math.min(view.width, view.x(day + 1))];
    if (right - left < NARROWEST_DAY) continue;
    const name = weekday.slice(0, right - left >= 26 ? 3 : right - left >= 16 ? 2 : 1);
    const opacity = plan.isOff(day) ? 0.45 : 0.85;
    pen.write(name, (left + right) / 2, WEEKDAY_LINE, { size: 10, opacity: 0.8 * opacity });
    pen.write(String(number), (left + right) / 2, NUMBER_LINE, { size: view.dayWidth >= 16 ? 11 : 10, opacity });
  }
}

function paintMondays(pen, view, days) {
  // Counted from a fixed Monday, so that the same ones keep their names while the view pans.
  const every = Math.ceil(MONDAY_ROOM / (5.8 * view.dayWidth));
  for (const { day, weekday, number } of days) {
    const x = view.x(day);
    if (weekday !== "Mon" || x < view.left) continue;
    pen.upright(x, DATES_HEIGHT - 4, DATES_HEIGHT, grey(0.6));
    if (Math.floor(day / 7) % every === 0 && x + MONDAY_ROOM <= view.width) {
      pen.write(weekday, x + 2, WEEKDAY_LINE, { size: 10, align: "left", opacity: 0.68 });
      pen.write(String(number), x + 2, NUMBER_LINE, { align: "left", opacity: 0.85 });
    }
  }
}

function paintMachines(pen, plan, view) {
  let taken = TOP - NAME_SIZE;
  plan.machines.forEach(({ name, first, last }, index) => {
    const [top, bottom] = [Math.max(TOP, view.y(first)), Math.min(view.height, view.y(last + 1))];
    if (bottom <= top) return;
    if (index % 2 === 0) pen.fill({ x: 0, y: top, width: view.left - 1, height: bottom - top }, grey(0.16));
    const y = (top + bottom) / 2;
    if (y - taken >= NAME_SIZE && y >= TOP + 4 && y <= view.height - 4) {
      pen.write(pen.cut(name, NAME_SIZE, view.left - NUMBERS_WIDTH), 3, y, { size: NAME_SIZE, align: "left" });
      taken = y;
    }
  });
}
