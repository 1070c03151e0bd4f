// What is on show lives in the address's fragment, so that it can be bookmarked and gone back to.

/** @typedef {{ date?: string, view?: string, area?: string, from?: string, to?: string }} Route */

// The dates that the daemon accepts.
export const FIRST_DATE = "1970-01-01";
export const LAST_DATE = "9998-12-31";

export const DAY_MS = 86400000;

/** @param {string} text */
const isDate = (text) =>
  /^\d{4}-\d\d-\d\d$/.test(text) &&
  text >= FIRST_DATE &&
  text <= LAST_DATE &&
  new Date(text).toJSON()?.startsWith(text);

/**
 * Stays within the dates that the daemon accepts.
 * @param {string} date
 * @param {number} days
 */
export function addDays(date, days) {
  const moved = new Date(Date.parse(date) + days * DAY_MS).toISOString().slice(0, 10);
  return moved < FIRST_DATE ? FIRST_DATE : moved > LAST_DATE ? LAST_DATE : moved;
}

const parameters = () => new URLSearchParams(location.hash.slice(1));

/** @returns {Route} */
export function currentRoute() {
  const { date, view, area, from, to } = Object.fromEntries(parameters());
  /** @param {string} text */
  const sound = (text) => (isDate(text) ? text : undefined);
  return { date: sound(date), view, area, from: sound(from), to: sound(to) };
}

/**
 * The current address with some parts changed.
 * @param {Route} changes
 */
export function addressOf(changes) {
  const changed = parameters();
  for (const [name, value] of Object.entries(changes)) changed.set(name, value);
  return `#${changed}`;
}

/** @param {Route} changes */
export function go(changes) {
  location.hash = addressOf(changes);
}
