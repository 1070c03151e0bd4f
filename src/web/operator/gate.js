// What the operator can do with a day that is not published.

import { path, request } from "../api.js";
import { failureNotice, list, STATUS_TONES } from "../frame/notices.js";
import { marketTime } from "../text/format.js";
import { t } from "../text/translate.js";
import { ask } from "../ui/dialog.js";
import { html } from "../ui/dom.js";
import { button, notice, paragraph } from "../ui/parts.js";
import { actButton } from "./intervention.js";

/** @import { DayStatus, Inputs } from "../replies.js" */
/** @import { Context } from "../views.js" */

/**
 * What the operator should know before confirming.
 * @param {DayStatus} day
 * @param {Inputs} inputs
 */
function consequences({ missing }, { areas }) {
  const names = new Map(areas.map(({ id, name }) => [id, name]));
  /** @param {boolean} blocking */
  const lacking = (blocking) => {
    const ids = new Set(
      missing.filter(({ blocks }) => blocks === blocking).map(({ area }) => area),
    );
    return [...ids].map((id) => names.get(id) ?? id).join(t("text.listSeparator"));
  };
  return [
    lacking(true) && notice("warning", t("gate.willBlock"), paragraph(lacking(true))),
    lacking(false) && notice("neutral", t("gate.willCarry"), paragraph(lacking(false))),
  ];
}

/**
 * @param {Context} context
 * @param {Inputs} inputs
 */
function confirmClearing({ day, reload }, inputs) {
  const action = day.status === "open" ? "close" : "retry";
  const title = t(`gate.${action}Question`, { date: day.date });
  const body = [paragraph(t(`gate.${action}Warning`)), ...consequences(day, inputs)];
  ask({ title, confirm: t(`gate.${action}`), dangerous: true }, body, async () => {
    try {
      await request(path`v1/days/${day.date}/clear`, { method: "POST" });
    } catch (error) {
      return failureNotice(error);
    }
    reload();
    return null;
  });
}

/** @param {Inputs} inputs */
const hasInputs = (inputs) =>
  Boolean(inputs.case) || inputs.areas.some(({ forecast, bid }) => forecast || bid);

/** @type {Record<DayStatus["status"], import("./intervention.js").Act[]>} */
const ACTS = {
  open: ["extend", "give-up"],
  clearing: ["reopen", "give-up"],
  review: ["approve", "reopen", "give-up"],
  published: [],
  blocked: ["reopen", "give-up"],
  failed: ["reopen", "give-up"],
  skipped: ["reopen"],
};

/**
 * @param {Context} context
 * @param {Inputs} inputs
 */
function controls(context, inputs) {
  const { status } = context.day;
  const clearable = status === "open" ? hasInputs(inputs) : ["blocked", "failed"].includes(status);
  const label = t(status === "open" ? "gate.close" : "gate.retry");
  const clear = () => confirmClearing(context, inputs);
  return html(
    "div",
    { class: "row" },
    clearable && button(label, clear, { id: "clear", class: "primary" }),
    ...ACTS[status].map((act) => actButton(act, context)),
  );
}

/**
 * The state of an unpublished day, with what the operator can do about it.
 * @param {Context} context
 * @param {Inputs} inputs
 */
export function gateCard(context, inputs) {
  const { status, reason, retry_at: retryAt, timezone } = context.day;
  if (status === "published") return null;
  const empty = status === "open" && !hasInputs(inputs);
  const acts = context.identity.role === "operator";
  return notice(
    empty ? "neutral" : STATUS_TONES[status],
    t(empty ? "gate.empty" : `unpublished.${status}`),
    reason && paragraph(reason),
    inputs.problems.length > 0 && list(inputs.problems.map((problem) => [problem])),
    retryAt && paragraph(t("gate.retryAt", { time: marketTime(retryAt, timezone) })),
    ...(acts
      ? [paragraph(t(`gate.${empty ? "empty" : status}Next`)), controls(context, inputs)]
      : []),
  );
}
