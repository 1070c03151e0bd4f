// The bar above every view: the date, the day's status, the gate's countdown and the tabs.

import { addressOf, DAY_MS, FIRST_DATE, go, LAST_DATE } from "../route.js";
import { countdown, gapPercent, longDate, marketTime } from "../text/format.js";
import { codeName, t } from "../text/translate.js";
import { byId, fill, html, refill } from "../ui/dom.js";
import { badge } from "../ui/parts.js";
import { STATUS_TONES } from "./notices.js";

/** @import { DayStatus, Identity } from "../replies.js" */
/** @import { View } from "../views.js" */

const dateInput = /** @type {HTMLInputElement} */ (byId("date"));
let countdownTimer = 0;

export function connectDatePicker() {
  dateInput.min = FIRST_DATE;
  dateInput.max = LAST_DATE;
  const open = () => dateInput.validity.valid && go({ date: dateInput.value });
  /** @param {number} days */
  const step = (days) => {
    dateInput.valueAsNumber += days * DAY_MS;
    open();
  };
  dateInput.addEventListener("change", open);
  byId("date-form").addEventListener("submit", (event) => event.preventDefault());
  byId("previous-day").addEventListener("click", () => step(-1));
  byId("next-day").addEventListener("click", () => step(1));
}

/** @param {string} date */
export function showDay(date) {
  byId("day-bar").hidden = false;
  byId("day-title").textContent = longDate(date);
  document.title = `${date} · ${t("frame.title")}`;
  // Setting it would break off a date that is being typed.
  const unfinished = document.activeElement === dateInput && !dateInput.validity.valid;
  if (!unfinished && dateInput.value !== date) dateInput.value = date;
}

/**
 * Counts from the daemon's clock, since the reader's may be wrong.
 * @param {DayStatus} day
 */
function gateCountdown(day) {
  const leftMs = Date.parse(day.gate_closure) - Date.parse(day.now);
  const beganMs = performance.now(); // kept apart, as the sum's rounding could add a second
  const element = html("strong", { id: "countdown", role: "timer" });
  const tick = () => fill(element, countdown(leftMs - (performance.now() - beganMs)));
  clearInterval(countdownTimer);
  countdownTimer = setInterval(tick, 500);
  tick();
  return element;
}

/** @param {DayStatus} day */
function statusDetail({ progress, publication, review_until: until, timezone }) {
  if (until) return t("day.reviewUntil", { time: marketTime(until, timezone) });
  if (publication)
    return t("day.publishedAt", {
      time: marketTime(publication.published_at, timezone),
      revision: publication.revision,
    });
  if (progress)
    return [
      codeName("phase", progress.phase),
      progress.round > 0 && t("game.round", { round: progress.round }),
      progress.gap !== null && t("day.gap", { gap: gapPercent(progress.gap) }),
    ]
      .filter(Boolean)
      .join(" · ");
  return null;
}

/**
 * @param {DayStatus} day
 * @param {DayStatus} openDay the same day, or else the next whose gate is open
 */
export function showStatus(day, openDay) {
  const { date } = openDay;
  const gate =
    date === day.date
      ? t("day.gateAt", { time: marketTime(day.gate_closure, day.timezone) })
      : html("a", { id: "next-gate", href: addressOf({ date }) }, t("day.nextGate", { date }));
  const detail = statusDetail(day);
  refill(
    byId("day-status"),
    badge(STATUS_TONES[day.status], t(`status.${day.status}`)),
    detail && html("span", {}, detail),
    html("span", {}, gate, ` ${t("day.closesIn")} `, gateCountdown(openDay)),
  );
}

/**
 * @param {View[]} views
 * @param {View} current
 * @param {Identity} identity
 * @param {string} date
 */
export function showTabs(views, current, identity, date) {
  const links = views.map(({ id }) =>
    html(
      "a",
      {
        id: `tab-${id}`,
        href: addressOf({ date, view: id }),
        "aria-current": id === current.id && "page",
      },
      t(id === "area" && identity.role === "participant" ? "view.ownArea" : `view.${id}`),
    ),
  );
  refill(byId("tabs"), ...links);
  byId("tabs").hidden = links.length === 1;
}
