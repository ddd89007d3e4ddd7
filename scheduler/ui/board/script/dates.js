// Days are whole numbers, counted from 1 January 1970. They are written as everywhere else in Shaftplan.

const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const DAY_MS = 86_400_000;

export function partsOf(day) {
  const date = new Date(day * DAY_MS);
  return {
    weekday: WEEKDAYS[date.getUTCDay()],
    number: date.getUTCDate(),
    month: MONTHS[date.getUTCMonth()],
    year: date.getUTCFullYear(),
  };
}

/** Such as "Thu 1 Aug 2024". */
export function dayText(day) {
  const { weekday, number, month, year } = partsOf(day);
  return `${weekday} ${number} ${month} ${year}`;
}

export function daysText(first, last) {
  return first === last ? dayText(first) : `${dayText(first)} to ${dayText(last)}`;
}
