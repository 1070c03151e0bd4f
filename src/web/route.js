// What is on show lives in the address's fragment, so that it can be bookmarked and gone back to.

/** @typedef {{ date?: string, view?: string, area?: string }} Route */

// The dates that the daemon accepts.
export const FIRST_DATE = "1970-01-01";
export const LAST_DATE = "9998-12-31";

/** @param {string} text */
const isDate = (text) =>
  /^\d{4}-\d\d-\d\d$/.test(text) &&
  text >= FIRST_DATE &&
  text <= LAST_DATE &&
  new Date(text).toJSON()?.startsWith(text);

const parameters = () => new URLSearchParams(location.hash.slice(1));

/** @returns {Route} */
export function currentRoute() {
  const { date, view, area } = Object.fromEntries(parameters());
  return { date: isDate(date) ? date : undefined, view, area };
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
