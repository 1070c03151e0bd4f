// What is on show lives in the address's fragment, so that it can be bookmarked and gone back to.

/** @typedef {{ date?: string, view?: string, area?: string }} Route */

/** @param {string} text */
const isDate = (text) =>
  /^[2-9]\d{3}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text);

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
