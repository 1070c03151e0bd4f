// Chooses a file, and shows what the daemon makes of it.

import { failureNotice } from "../frame/notices.js";
import { t } from "../text/translate.js";
import { fill, html } from "../ui/dom.js";
import { button, hint, notice, paragraph } from "../ui/parts.js";
import { releaseCharts } from "../ui/plot.js";

/** @import { Child } from "../ui/dom.js" */

/**
 * @typedef {object} ChosenFile
 * @property {string} name
 * @property {ArrayBuffer} body read once, so that what is stored is what was checked
 * @property {(waiting: string, work: () => Promise<Child[]>) => Promise<void>} show Runs the next
 *   step and shows its outcome, unless a later step has begun meanwhile.
 */

/**
 * @param {string} id
 * @param {string} label
 * @param {(file: ChosenFile) => Promise<Child[]>} check
 */
export function filePicker(id, label, check) {
  const outcome = html("div", { class: "stack", tabindex: -1 });
  let latestStep = 0;
  /** @type {ChosenFile["show"]} */
  async function show(waiting, work) {
    const step = ++latestStep;
    const hadFocus = outcome.contains(document.activeElement);
    fill(outcome, notice("busy", waiting));
    const content = await work().catch((error) => [
      failureNotice(error, paragraph(t("submit.uncheckedNext"))),
    ]);
    if (step === latestStep) fill(outcome, ...content);
    if (hadFocus) outcome.focus();
    releaseCharts();
  }
  const input = html("input", { id: `${id}-file`, type: "file", hidden: true });
  input.addEventListener("change", () => {
    const file = input.files?.[0];
    if (!file) return;
    input.value = ""; // or the same file, once corrected, could not be chosen again
    const { name } = file;
    show(t("submit.checking", { name }), async () => {
      const body = await file.arrayBuffer().catch(() => null);
      return body ? check({ name, body, show }) : [notice("bad", t("submit.unreadable", { name }))];
    });
  });
  const choose = button(label, () => input.click());
  return [html("div", { class: "row" }, input, choose, hint(t("submit.previewFirst"))), outcome];
}
