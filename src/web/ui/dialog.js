// Modal questions and answers. The browser keeps the focus inside one, closes it on Escape, and returns the
// focus afterwards.

import { t } from "../text/translate.js";
import { fill, html } from "./dom.js";
import { button } from "./parts.js";

/**
 * @param {string} title
 * @param {import("./dom.js").Attributes} form
 * @param {import("./dom.js").Child[]} body
 */
function open(title, form, ...body) {
  const heading = html("h2", { id: "dialog-title" }, title);
  const dialog = html(
    "dialog",
    { "aria-labelledby": "dialog-title", close: () => dialog.remove() },
    html("form", { class: "stack", ...form }, heading, ...body),
  );
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/**
 * @param {string} title
 * @param {import("./dom.js").Child} body
 */
export function tell(title, body) {
  const close = html("div", { class: "row" }, html("button", {}, t("action.close")));
  open(title, { method: "dialog" }, body, close).classList.add("wide");
}

/**
 * `act` runs on confirmation. If it returns an element, the dialog stays open and shows it.
 * @param {{ title: string, confirm: string, dangerous?: boolean }} wording
 * @param {import("./dom.js").Child[]} body
 * @param {() => Promise<HTMLElement | null>} act
 */
export function ask({ title, confirm, dangerous = false }, body, act) {
  const outcome = html("div", { hidden: true });
  const accept = html("button", { class: dangerous ? "danger" : "primary" }, confirm);
  const cancel = button(t("action.cancel"), () => dialog.close(), { autofocus: dangerous });
  let acting = false;

  /** @param {Event} event */
  async function submit(event) {
    event.preventDefault();
    if (acting) return;
    acting = true;
    const refusal = await act();
    acting = false;
    fill(outcome, refusal);
    outcome.hidden = !refusal;
    if (!refusal) dialog.close();
  }

  const buttons = html("div", { class: "row" }, cancel, accept);
  const dialog = open(title, { submit }, ...body, outcome, buttons);
}
