// The operator's acts that are logged with a reason.

import { path, post } from "../api.js";
import { failureNotice } from "../frame/notices.js";
import { t } from "../text/translate.js";
import { ask } from "../ui/dialog.js";
import { html } from "../ui/dom.js";
import { button, hint, paragraph } from "../ui/parts.js";

/** @import { DayStatus } from "../replies.js" */
/** @import { Child } from "../ui/dom.js" */
/** @typedef {"extend" | "reopen" | "give-up" | "approve"} Act */

const HOUR_MS = 3600000;

/**
 * @param {{ title: string, confirm: string, dangerous?: boolean }} wording
 * @param {Child[]} body
 * @param {(reason: string) => Promise<unknown>} act
 */
export function askWithReason(wording, body, act) {
  const input = html("input", { id: "reason", required: true, autofocus: true });
  const reason = [html("label", {}, t("act.reason"), input), hint(t("act.reasonNote"))];
  ask(wording, [...body, ...reason], () => act(input.value.trim()).then(() => null, failureNotice));
}

/**
 * A gate's new time on the market's clock, at first an hour after the old gate or after now.
 * @param {DayStatus} day
 */
function gateField({ now, gate_closure: gate, timezone }) {
  const later = Date.parse(gate) > Date.parse(now) ? gate : now;
  const value = new Date(Date.parse(`${later.slice(0, 16)}Z`) + HOUR_MS).toISOString().slice(0, 16);
  const input = html("input", { id: "until", type: "datetime-local", required: true, value });
  return { input, element: html("label", {}, t("act.until", { timezone }), input) };
}

/**
 * @param {Act} act
 * @param {import("../views.js").Context} context
 */
export function actButton(act, { day, reload }) {
  function confirm() {
    const gate = act === "extend" || act === "reopen" ? gateField(day) : null;
    const wording = {
      title: t(`act.${act}Question`, { date: day.date }),
      confirm: t(`act.${act}`),
      dangerous: act === "give-up",
    };
    askWithReason(wording, [paragraph(t(`act.${act}Effect`)), gate?.element], (reason) =>
      post(path`v1/days/${day.date}/${act}`, { reason, until: gate?.input.value }).then(reload),
    );
  }
  return button(t(`act.${act}`), confirm, { id: act, class: act === "approve" && "primary" });
}
