// Sends a file in two steps: the daemon checks it and the page previews it; then it is stored.

import { path, request, save } from "../api.js";
import { asSpreadsheet, downloadButtons } from "../frame/downloads.js";
import { failureNotice, problemNotice, warningsNotice } from "../frame/notices.js";
import { marketTime } from "../text/format.js";
import { t } from "../text/translate.js";
import { fill, html } from "../ui/dom.js";
import { badge, button, card, notice, paragraph } from "../ui/parts.js";
import { filePicker } from "./file_picker.js";
import { bidPreview, forecastPreview } from "./preview.js";
import { namingQuery, reading } from "./reading.js";

/** @import { Check, DayStatus, Receipt } from "../replies.js" */
/** @import { Child } from "../ui/dom.js" */
/** @import { ChosenFile } from "./file_picker.js" */
/** @import { Naming } from "./reading.js" */

/**
 * @typedef {object} Upload
 * @property {"forecast" | "bid"} kind
 * @property {DayStatus} day
 * @property {string} area
 * @property {string} url
 * @property {Receipt | null} held what the daemon holds, as far as the reader has been shown
 * @property {HTMLElement} standing where that is shown
 */

/**
 * @param {Upload} upload
 * @param {Receipt} receipt
 */
function saveReceipt({ kind, day, area }, receipt) {
  const content = new Blob([`${JSON.stringify(receipt, null, 2)}\n`], { type: "application/json" });
  save(content, `receipt-${area}-${day.date}-${kind}-v${receipt.version}.json`);
}

/** @param {Upload} upload */
function showStanding(upload) {
  const { kind, day, area, held, standing } = upload;
  if (held) {
    const time = marketTime(held.received_at, day.timezone);
    const keep = { id: `${kind}-receipt`, class: "small" };
    fill(
      standing,
      badge("good", t("submit.received")),
      t("submit.version", { version: held.version, time }),
      button(t("submit.saveReceipt"), () => saveReceipt(upload, held), keep),
    );
    return;
  }
  const date = day.missing.find((lack) => lack.area === area && lack.input === kind)?.carried_from;
  fill(standing, badge("warning", t("submit.none")), date && t("submit.carried", { date }));
}

/** @param {Upload} upload */
async function refreshStanding(upload) {
  /** @type {{ versions: Receipt[] }} */
  const { versions } = await request(`${upload.url}/versions?limit=1`);
  upload.held = versions.find(({ deleted }) => !deleted) ?? null;
  showStanding(upload);
}

/**
 * Stores the very bytes that were previewed, unless a colleague has submitted meanwhile.
 * @param {Upload} upload
 * @param {ArrayBuffer} body
 * @param {Naming} naming
 * @returns {Promise<Child[]>}
 */
async function store(upload, body, naming) {
  /** @type {Record<string, string>} */
  const headers = upload.held?.etag ? { "If-Match": upload.held.etag } : { "If-None-Match": "*" };
  const url = upload.url + namingQuery(naming).replace("&", "?");
  try {
    const receipt = /** @type {Receipt} */ (await request(url, { method: "PUT", body, headers }));
    upload.held = receipt;
    showStanding(upload);
    const hash = paragraph("SHA-256 ", html("code", {}, receipt.sha256));
    const signed = receipt.proof && paragraph(t("submit.signed"));
    const title = t("submit.stored", { version: receipt.version });
    return [notice("good", title, hash, signed), warningsNotice(receipt.warnings)];
  } catch (error) {
    await refreshStanding(upload).catch(() => null); // the first failure is the one to report
    return [failureNotice(error, paragraph(t("submit.failedNext")))];
  }
}

/**
 * The preview of a file with the button that takes it further, or its faults.
 * @param {Pick<Upload, "kind" | "day" | "url"> & { purpose?: string }} upload
 * @param {ChosenFile} file
 * @param {(preview: object, naming: Naming) => HTMLButtonElement} makeButton
 * @param {Naming} naming
 * @returns {Promise<Child[]>}
 */
export async function checkFile(upload, file, makeButton, naming = {}) {
  const { kind, day, url, purpose = "" } = upload;
  const { name, body, show } = file;
  const query = `?dry_run=true&report=true${namingQuery({ ...naming, for: purpose })}`;
  /** @type {Check} */
  const reply = await request(url + query, { method: "POST", body });
  const onward = reply.valid ? makeButton(reply.preview, naming) : null;
  const columns = reading(reply.valid ? reply.read_as : reply.problem.read_as, {
    naming,
    byColumn: kind === "forecast",
    readAgain: (named) =>
      show(t("submit.checking", { name }), () => checkFile(upload, file, makeButton, named)),
    onEdit: () => onward?.setAttribute("disabled", ""),
  });
  if (!reply.valid) {
    const next = columns && kind === "forecast" ? "submit.nameNext" : "submit.refusedNext";
    return [problemNotice(reply.problem, paragraph(t(next, { name }))), columns];
  }
  const preview = kind === "forecast" ? forecastPreview : bidPreview;
  return [
    warningsNotice(reply.warnings),
    notice("busy", t("submit.valid", { name }), onward),
    ...preview(reply.preview, 1440 / day.period_minutes),
    columns,
  ];
}

/**
 * @param {Upload["kind"]} kind
 * @param {DayStatus} day
 * @param {string} area
 */
export async function uploadCard(kind, day, area) {
  const url = path`v1/days/${day.date}/${kind}s/${area}`;
  /** @type {Upload} */
  const upload = { kind, day, area, url, held: null, standing: html("div", { class: "row" }) };
  await refreshStanding(upload);
  const picker = filePicker(kind, t(`submit.${kind}Choose`), (file) =>
    checkFile(upload, file, (_, naming) =>
      button(
        t(`submit.${kind}Confirm`, { date: day.date }),
        () => file.show(t("submit.sending"), () => store(upload, file.body, naming)),
        { id: `${kind}-submit`, class: "primary" },
      ),
    ),
  );
  const template = asSpreadsheet({
    id: "template",
    label: t("submit.template"),
    url: `${url}/template`,
    name: `bid-${area}-${day.date}`,
  });
  const note = t(`submit.${kind}Note`, { periods: 1440 / day.period_minutes });
  const heading = { id: kind, title: t(`input.${kind}`), note };
  return card(heading, upload.standing, kind === "bid" && downloadButtons([template]), ...picker);
}
