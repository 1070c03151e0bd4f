// Sends a file in two steps: the daemon checks it and the page previews it; then it is stored.

import { path, request } from "../api.js";
import { failureNotice, problemNotice } from "../frame/notices.js";
import { marketTime } from "../text/format.js";
import { t } from "../text/translate.js";
import { fill, html } from "../ui/dom.js";
import { badge, button, card, hint, notice, paragraph } from "../ui/parts.js";
import { releaseCharts } from "../ui/plot.js";
import { bidPreview, forecastPreview } from "./preview.js";

/** @import { Check, DayStatus, Receipt } from "../replies.js" */
/** @import { Child } from "../ui/dom.js" */

/**
 * @typedef {object} Upload
 * @property {"forecast" | "bid"} kind
 * @property {DayStatus} day
 * @property {string} area
 * @property {string} url
 * @property {Receipt | null} held what the daemon holds, as far as the reader has been shown
 * @property {HTMLElement} standing where that is shown
 * @property {HTMLElement} outcome where the preview, the errors or the receipt go
 * @property {File | null} file the one chosen last
 */

/**
 * @param {Upload} upload
 * @param {Child[]} content
 */
function showOutcome({ outcome }, ...content) {
  fill(outcome, ...content);
  releaseCharts();
}

/** @param {Upload} upload */
function showStanding({ kind, day, area, held, standing }) {
  if (held) {
    const time = marketTime(held.received_at, day.timezone);
    fill(
      standing,
      badge("good", t("submit.received")),
      t("submit.version", { version: held.version, time }),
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
 */
async function store(upload, body) {
  /** @type {Record<string, string>} */
  const headers = upload.held?.etag ? { "If-Match": upload.held.etag } : { "If-None-Match": "*" };
  showOutcome(upload, notice("busy", t("submit.sending")));
  try {
    const receipt = /** @type {Receipt} */ (
      await request(upload.url, { method: "PUT", body, headers })
    );
    upload.held = receipt;
    showStanding(upload);
    const hash = paragraph("SHA-256 ", html("code", {}, receipt.sha256));
    showOutcome(upload, notice("good", t("submit.stored", { version: receipt.version }), hash));
  } catch (error) {
    await refreshStanding(upload).catch(() => null); // the first failure is the one to report
    showOutcome(upload, failureNotice(error, paragraph(t("submit.failedNext"))));
  }
  upload.outcome.focus();
}

/**
 * The preview of a file with the button that submits it, or its faults.
 * @param {Upload} upload
 * @param {File} file
 * @returns {Promise<Child[]>}
 */
async function check(upload, file) {
  const { kind, day, url } = upload;
  const name = file.name;
  const body = await file.arrayBuffer().catch(() => null);
  if (!body) return [notice("bad", t("submit.unreadable", { name }))];
  /** @type {Check} */
  const reply = await request(`${url}?dry_run=true&report=true`, { method: "POST", body });
  if (!reply.valid)
    return [problemNotice(reply.problem, paragraph(t("submit.refusedNext", { name })))];
  const periodCount = 1440 / day.period_minutes;
  const confirm = { id: `${kind}-submit`, class: "primary" };
  return [
    notice(
      "busy",
      t("submit.valid", { name }),
      button(t(`submit.${kind}Confirm`, { date: day.date }), () => store(upload, body), confirm),
    ),
    ...(kind === "forecast"
      ? forecastPreview(reply.preview, reply.read_as, periodCount)
      : bidPreview(reply.preview, periodCount)),
  ];
}

/** @param {Upload} upload */
function filePicker(upload) {
  const input = html("input", { id: `${upload.kind}-file`, type: "file", hidden: true });
  input.addEventListener("change", async () => {
    const file = input.files?.[0];
    if (!file) return;
    input.value = ""; // or the same file, once corrected, could not be chosen again
    upload.file = file;
    showOutcome(upload, notice("busy", t("submit.checking", { name: file.name })));
    const content = await check(upload, file).catch((error) => [
      failureNotice(error, paragraph(t("submit.uncheckedNext"))),
    ]);
    if (upload.file === file) showOutcome(upload, ...content);
  });
  const choose = button(t(`submit.${upload.kind}Choose`), () => input.click());
  return html("div", { class: "row" }, input, choose, hint(t("submit.previewFirst")));
}

/**
 * @param {Upload["kind"]} kind
 * @param {DayStatus} day
 * @param {string} area
 */
export async function uploadCard(kind, day, area) {
  /** @type {Upload} */
  const upload = {
    kind,
    day,
    area,
    url: path`v1/days/${day.date}/${kind}s/${area}`,
    held: null,
    standing: html("div", { class: "row" }),
    outcome: html("div", { class: "stack", tabindex: -1 }),
    file: null,
  };
  await refreshStanding(upload);
  const note = t(`submit.${kind}Note`, { periods: 1440 / day.period_minutes });
  const heading = { id: kind, title: t(`input.${kind}`), note };
  return card(heading, upload.standing, filePicker(upload), upload.outcome);
}
