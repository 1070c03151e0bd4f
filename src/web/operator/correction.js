// Corrects one input of a published day: first as a dry run, and then for good.

import { path, post, request } from "../api.js";
import { failureNotice } from "../frame/notices.js";
import { filePicker } from "../submit/file_picker.js";
import { checkFile } from "../submit/upload.js";
import { compareNames } from "../text/format.js";
import { t } from "../text/translate.js";
import { ask } from "../ui/dialog.js";
import { fill, html } from "../ui/dom.js";
import { button, card, chooser, field, notice, paragraph } from "../ui/parts.js";
import { releaseCharts } from "../ui/plot.js";
import { draftContent } from "./draft.js";
import { askWithReason } from "./intervention.js";

/** @import { DayStatus, Draft } from "../replies.js" */
/** @import { Market } from "../market/model.js" */
/** @import { Context } from "../views.js" */
/** @typedef {"line" | "corridor" | "forecast" | "bid"} Kind */

const WAIT_S = 30;

/**
 * The draft of a correction, once it has cleared, with the button that publishes it.
 * @param {Context} context
 * @param {object} correction
 * @param {Draft} started
 */
async function trialContent({ day, reload }, correction, started) {
  const url = path`v1/days/${day.date}`;
  let draft = started;
  while (draft.status === "clearing") draft = await request(`${url}/draft?wait=${WAIT_S}`);
  const wording = {
    title: t("correction.question", { date: day.date, revision: draft.revision }),
    confirm: t("correction.publish"),
    dangerous: true,
  };
  const publish = () =>
    ask(wording, [paragraph(t("correction.effect")), paragraph(draft.reason)], () =>
      post(`${url}/revisions`, correction)
        .then(reload)
        .then(() => null, failureNotice),
    );
  const onward = button(wording.confirm, publish, { id: "publish", class: "primary" });
  return [
    draft.status === "ready" && notice("busy", t("correction.tried"), onward),
    ...(await draftContent(draft)),
  ];
}

/**
 * @param {Context} context
 * @param {object} change a correction without its reason
 * @param {HTMLElement} outcome
 */
function tryCorrection(context, change, outcome) {
  const wording = { title: t("correction.title"), confirm: t("correction.try") };
  askWithReason(wording, [paragraph(t("correction.tryEffect"))], async (reason) => {
    const correction = { ...change, reason };
    const url = path`v1/days/${context.day.date}/revisions?dry_run=true`;
    const started = await post(url, correction);
    fill(outcome, notice("busy", t("correction.trying")));
    trialContent(context, correction, started)
      .catch((error) => [failureNotice(error)])
      .then((content) => fill(outcome, ...content))
      .then(releaseCharts);
  });
}

/**
 * The controls that give an input's new value.
 * @param {DayStatus} day
 * @param {Kind} kind
 * @param {string} id
 * @param {(value: object) => void} tryValue
 */
function valueControls(day, kind, id, tryValue) {
  if (kind === "forecast" || kind === "bid") {
    const upload = {
      kind,
      day,
      url: path`v1/days/${day.date}/${kind}s/${id}`,
      purpose: "correction",
    };
    return filePicker("correction", t(`submit.${kind}Choose`), (file) =>
      checkFile(upload, file, (preview) =>
        button(t("correction.try"), () => tryValue(preview), { id: "try", class: "primary" }),
      ),
    );
  }
  const limit = html("input", { id: "limit", type: "number", step: "any", required: true });
  const tryLimit = () => limit.reportValidity() && tryValue({ max_mw: limit.valueAsNumber });
  const onward = button(t("correction.try"), tryLimit, { id: "try" });
  return [html("div", { class: "row" }, field(t("correction.limit"), limit), onward)];
}

/**
 * @param {Context} context
 * @param {Market} market
 */
export function correctionCard(context, { areas, lines, corridors }) {
  /** @type {Record<Kind, { id: string, name: string }[]>} */
  const subjects = {
    line: lines.map(({ id, route }) => ({ id, name: `${id}: ${route}` })),
    corridor: corridors.map(({ id }) => ({ id, name: id })),
    forecast: areas,
    bid: areas,
  };
  const kinds = /** @type {Kind[]} */ (Object.keys(subjects)).filter((k) => subjects[k].length > 0);
  const subject = html("div", { class: "row" });
  const controls = html("div", { class: "stack" });
  const outcome = html("div", { id: "trial", class: "stack" });
  /** @type {(kind: Kind, id: string) => void} */
  const chooseSubject = (kind, id) => {
    /** @param {object} value */
    const tryValue = (value) => tryCorrection(context, { [`${kind}s`]: { [id]: value } }, outcome);
    fill(controls, ...valueControls(context.day, kind, id, tryValue));
    fill(outcome);
  };
  /** @param {string} chosen */
  const chooseKind = (chosen) => {
    const kind = /** @type {Kind} */ (chosen);
    const choices = [...subjects[kind]].sort((a, b) => compareNames(a.name, b.name));
    const control = { id: "correction-subject", label: t("correction.of"), value: choices[0].id };
    fill(
      subject,
      chooser(control, choices, (id) => chooseSubject(kind, id)),
    );
    chooseSubject(kind, choices[0].id);
  };
  chooseKind(kinds[0]);
  const kindChoice = chooser(
    { id: "correction-kind", label: t("correction.what"), value: kinds[0] },
    kinds.map((id) => ({ id, name: t(`correction.${id}`) })),
    chooseKind,
  );
  const heading = { id: "correction", title: t("correction.title"), note: t("correction.note") };
  return card(heading, html("div", { class: "row" }, kindChoice, subject), controls, outcome);
}
