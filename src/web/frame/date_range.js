// A range of days that the reader chooses.

import { addDays, FIRST_DATE, LAST_DATE } from "../route.js";
import { t } from "../text/translate.js";
import { html } from "../ui/dom.js";
import { field } from "../ui/parts.js";

/** @typedef {{ from: string, to: string }} Range */

const USUAL_DAYS = 31;
/** The most that the daemon gives at once. */
const DAYS_MAX = 93;

/** @param {Range} range */
const isSound = ({ from, to }) => from <= to && to < addDays(from, DAYS_MAX);

/**
 * The address's range, or else the month up to `date`.
 * @param {import("../route.js").Route} route
 * @param {string} date
 * @returns {Range}
 */
export const shownRange = ({ from, to }, date) =>
  from && to && isSound({ from, to })
    ? { from, to }
    : { from: addDays(date, 1 - USUAL_DAYS), to: date };

/**
 * `chosen` gives the range, or else null after the browser has said what is wrong with it.
 * @param {Range} range
 */
export function rangeFields(range) {
  const limits = { type: "date", min: FIRST_DATE, max: LAST_DATE, required: true };
  const from = html("input", { id: "from", value: range.from, ...limits });
  const to = html("input", { id: "to", value: range.to, ...limits });
  function chosen() {
    const typed = { from: from.value, to: to.value };
    const sound = typed.from !== "" && isSound(typed);
    to.setCustomValidity(sound ? "" : t("day.badRange", { days: DAYS_MAX }));
    return from.reportValidity() && to.reportValidity() ? typed : null;
  }
  return { fields: [field(t("day.from"), from), field(t("day.to"), to)], chosen };
}
