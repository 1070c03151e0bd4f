// A month's contracts and meter readings, many at once from a spreadsheet.

import { path, request, RequestFailure } from "../api.js";
import { asSpreadsheet, downloadButtons } from "../frame/downloads.js";
import { failureNotice, problemNotice, warningsNotice } from "../frame/notices.js";
import { filePicker } from "../submit/file_picker.js";
import { reading } from "../submit/reading.js";
import { t } from "../text/translate.js";
import { button, card, notice, paragraph } from "../ui/parts.js";

/** @import { BulkReply } from "../replies.js" */
/** @import { ChosenFile } from "../submit/file_picker.js" */
/** @typedef {"contracts" | "deliveries"} Kind */

/**
 * @param {Kind} kind
 * @param {ChosenFile} file
 */
async function store(kind, { body }) {
  try {
    /** @type {BulkReply} */
    const { count, warnings } = await request(`v1/${kind}`, { method: "POST", body });
    return [notice("good", t("bulk.stored", { count })), warningsNotice(warnings)];
  } catch (error) {
    return [failureNotice(error)];
  }
}

/**
 * @param {Kind} kind
 * @param {ChosenFile} file
 */
async function check(kind, file) {
  const { name, body, show } = file;
  try {
    /** @type {BulkReply} */
    const reply = await request(`v1/${kind}?dry_run=true`, { method: "POST", body });
    const onward = button(
      t("bulk.confirm", { count: reply.count }),
      () => show(t("submit.sending"), () => store(kind, file)),
      { id: `${kind}-submit`, class: "primary" },
    );
    return [
      warningsNotice(reply.warnings),
      notice("busy", t("submit.valid", { name }), onward),
      reading(reply.read_as),
    ];
  } catch (error) {
    if (!(error instanceof RequestFailure && error.problem)) throw error;
    const next = paragraph(t("submit.refusedNext", { name }));
    return [problemNotice(error.problem, next), reading(error.problem.read_as)];
  }
}

/**
 * @param {Kind} kind
 * @param {string} month
 */
export function bulkCard(kind, month) {
  const template = asSpreadsheet({
    id: kind,
    label: t("bulk.template"),
    url: path`v1/months/${month}/templates/${kind}`,
    name: `${kind}-${month}`,
  });
  return card(
    { id: `bulk-${kind}`, title: t(`bulk.${kind}`), note: t(`bulk.${kind}Note`) },
    downloadButtons([template]),
    ...filePicker(kind, t("bulk.choose"), (file) => check(kind, file)),
  );
}
