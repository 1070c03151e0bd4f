// What views say when they have no data to show. Each notice ends with what to do next.

import { RequestFailure } from "../api.js";
import { addressOf } from "../route.js";
import { marketTime } from "../text/format.js";
import { codeName, t } from "../text/translate.js";
import { html } from "../ui/dom.js";
import { notice, paragraph } from "../ui/parts.js";

/** @import { DayStatus, Problem } from "../replies.js" */
/** @import { Child } from "../ui/dom.js" */

/** @type {Record<DayStatus["status"], import("../ui/parts.js").Tone>} */
export const STATUS_TONES = {
  open: "busy",
  clearing: "busy",
  review: "busy",
  published: "good",
  blocked: "warning",
  failed: "bad",
  skipped: "neutral",
};

/**
 * A list that scrolls when it is long.
 * @param {Child[][]} items
 */
export const list = (items) =>
  html("ul", { class: "list" }, ...items.map((item) => html("li", {}, ...item)));

/**
 * The daemon's refusal, with every bad field.
 * @param {Problem} problem
 * @param {Child[]} remedy
 */
export function problemNotice({ code, detail, errors, read_as: readAs }, ...remedy) {
  // A spreadsheet's faults name their own row and column.
  const isJson = (readAs?.format ?? "json") === "json";
  const faults = errors.map(({ pointer, detail: cause }) =>
    pointer && isJson ? [html("code", {}, pointer), `: ${cause}`] : [cause],
  );
  const causes = faults.length > 0 ? list(faults) : paragraph(detail);
  return notice("bad", codeName("problem", code), causes, ...remedy);
}

/**
 * @param {unknown} error
 * @param {Child[]} remedy
 */
export function failureNotice(error, ...remedy) {
  if (!(error instanceof RequestFailure)) {
    reportError(error); // the page's own fault: its trace belongs in the console
    return notice("bad", t("failure.page"), paragraph(String(error)), ...remedy);
  }
  if (error.problem) return problemNotice(error.problem, ...remedy);
  return notice(
    "bad",
    t("failure.unreachable"),
    paragraph(t("failure.unreachableNext")),
    ...remedy,
  );
}

/**
 * @param {string} text
 * @param {import("../route.js").Route} route
 */
export const routeButton = (text, route) =>
  html("a", { class: "button", href: addressOf(route) }, text);

/**
 * Why a day has no results yet.
 * @param {import("../views.js").Context} context
 */
export function unpublishedNotice({ day, days, identity }) {
  if (day.status === "published") return null;
  const { latest_published: latest } = days;
  const { date, status, timezone } = day;
  const stuck = ["blocked", "failed", "review"].includes(status);
  const time = marketTime(day.review_until ?? day.gate_closure, timezone);
  const actions = [
    status === "open" &&
      ["participant", "operator"].includes(identity.role) &&
      routeButton(t("action.submit"), { date, view: "submit" }),
    stuck &&
      identity.role === "operator" &&
      routeButton(t("view.operator"), { date, view: "operator" }),
    latest && routeButton(t("action.latest", { date: latest }), { date: latest }),
  ];
  return notice(
    STATUS_TONES[status],
    t(`unpublished.${status}`),
    day.reason && paragraph(day.reason),
    paragraph(t(`unpublished.${status}Next`, { time })),
    actions.some(Boolean) && html("div", { class: "row" }, ...actions),
  );
}

/** @param {import("../replies.js").Publication} publication */
export const correctionNotice = ({ revision, reason }) =>
  reason && notice("busy", t("market.corrected", { revision }), paragraph(reason));

/** @param {import("../replies.js").InputWarning[]} warnings */
export const warningsNotice = (warnings = []) =>
  warnings.length > 0 &&
  notice("warning", t("submit.warnings"), list(warnings.map(({ message }) => [message])));
