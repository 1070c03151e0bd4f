// Follows a day's status.

import { path, request } from "../api.js";

/** @import { DayList, DayStatus } from "../replies.js" */

const CLEARING_S = 1;
const IDLE_S = 10;

/**
 * The wanted day (by default the latest published), and the day whose gate is counted down.
 * @param {string | undefined} date
 * @param {DayStatus} [known] that day's status, if it has just been fetched
 */
export async function fetchDay(date, known) {
  /** @type {(wanted: string) => Promise<DayStatus>} */
  const fetchStatus = (wanted) => request(path`v1/days/${wanted}`);
  const days = /** @type {DayList} */ (await request("v1/days?limit=1"));
  const day = known ?? (await fetchStatus(date ?? days.latest_published ?? days.next_open));
  const openDay = day.status === "open" ? day : await fetchStatus(days.next_open);
  return { days, day, openDay };
}

/** @param {number} seconds */
const pause = (seconds) => new Promise((resolve) => setTimeout(resolve, seconds * 1000));

/**
 * How long the page may go without news: a clearing shows its progress, and a gate is seen to close.
 * @param {DayStatus} day
 */
function patienceS({ status, correction, gate_closure: gate, now }) {
  if (status === "clearing" || correction?.status === "clearing") return CLEARING_S;
  const untilGateS = Math.ceil((Date.parse(gate) - Date.parse(now)) / 1000);
  return status === "open" ? Math.min(IDLE_S, Math.max(CLEARING_S, untilGateS)) : IDLE_S;
}

/**
 * The day as it next stands, or null if the daemon does not answer. While results are to come the
 * daemon holds the request, and answers the moment that they are out.
 * @param {DayStatus} day
 * @param {AbortSignal} signal
 */
export async function awaitNews(day, signal) {
  const seconds = patienceS(day);
  const held = ["open", "clearing", "review"].includes(day.status) || seconds === CLEARING_S;
  const soonest = pause(CLEARING_S);
  const url = path`v1/days/${day.date}?wait=${seconds}`;
  /** @type {DayStatus | undefined} */
  const answer = held ? await request(url, { signal }).catch(() => undefined) : undefined;
  // A daemon with no room to hold the request refuses it, or answers at once with no news.
  if (!answer) await pause(seconds);
  else if (answer.status === day.status) await soonest;
  return signal.aborted ? null : fetchDay(day.date, answer).catch(() => null);
}
