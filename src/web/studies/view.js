// Runs a what-if study on one stored day or on several.

import { path, post, request } from "../api.js";
import { asSpreadsheet, downloadsCard } from "../frame/downloads.js";
import { failureNotice, list } from "../frame/notices.js";
import { fetchAreaNames } from "../market/model.js";
import { t } from "../text/translate.js";
import { fill, html } from "../ui/dom.js";
import { button, card, hint, notice, paragraph } from "../ui/parts.js";
import { releaseCharts } from "../ui/plot.js";
import { studyCharts } from "./charts.js";
import { studyForm } from "./form.js";

/** @import { Study } from "../replies.js" */

/** Between reports of a long study's progress. */
const WAIT_S = 3;

/** The tab's latest study, which is shown again after a look at another view. */
const LATEST_KEY = "tgcd-study";

/**
 * @param {Study} study
 * @param {(id: string) => string} areaName
 */
function findings({ id, dates, table, reason }, areaName) {
  if (!table) return [notice("bad", t("study.failed"), paragraph(reason))];
  const faults = [
    ...table.points.flatMap(({ values, error }) => (error ? [[values.join(" / "), error]] : [])),
    ...(table.days ?? []).flatMap(({ date, error }) => (error ? [[date, error]] : [])),
  ].map(([where, error]) => [`${where}: ${error}`]);
  const span = [...new Set([dates[0], dates.at(-1)])].join(" – ");
  const file = { id: "study", label: t("study.table"), url: path`v1/studies/${id}` };
  return [
    html("h2", {}, `${span} · ${t(`pricing.${table.pricing}`)}`),
    dates.length > 1 && hint(t("study.overDays", { count: dates.length })),
    faults.length > 0 && notice("warning", t("study.partly"), list(faults)),
    ...studyCharts(table, areaName),
    downloadsCard([asSpreadsheet({ ...file, name: `study-${id}` }, false)]),
  ];
}

/**
 * Shows a study's progress and then its findings, for as long as the view stays open.
 * @param {Promise<Study>} started
 * @param {HTMLElement} outcome
 * @param {(id: string) => string} areaName
 * @param {AbortSignal} signal
 */
async function follow(started, outcome, areaName, signal) {
  try {
    let study = await started;
    const url = path`v1/studies/${study.id}`;
    sessionStorage.setItem(LATEST_KEY, url);
    const cancel = () => request(url, { method: "DELETE" }).catch(() => null); // it may have ended
    const progress = paragraph();
    fill(outcome, notice("busy", t("study.running"), progress, button(t("study.stop"), cancel)));
    while (study.status === "running") {
      fill(progress, t("study.progress", { done: study.days_done, count: study.dates.length }));
      study = await request(`${url}?wait=${WAIT_S}`, { signal });
    }
    fill(outcome, ...findings(study, areaName));
  } catch (error) {
    if (signal.aborted) return;
    sessionStorage.removeItem(LATEST_KEY);
    fill(outcome, failureNotice(error));
  }
  if (outcome.isConnected) releaseCharts();
}

/** @param {import("../views.js").Context} context */
export async function studiesView({ day, signal }) {
  const areaName = await fetchAreaNames(day);
  const form = studyForm(day.date);
  const outcome = html("div", { id: "findings", class: "stack" });
  /** @param {Promise<Study>} study */
  async function show(study) {
    run.disabled = true;
    await follow(study, outcome, areaName, signal);
    run.disabled = false;
  }
  function start() {
    const study = form.chosen();
    if (!study) return;
    const { spec, from, to } = study;
    show(
      from === to
        ? post(path`v1/days/${from}/studies`, spec)
        : post("v1/studies", { ...spec, from, to }),
    );
  }
  const run = button(t("study.run"), start, { id: "run-study", class: "primary" });
  const latest = sessionStorage.getItem(LATEST_KEY);
  if (latest) show(request(latest));
  const heading = { id: "study", title: t("study.title"), note: t("study.note") };
  return [card(heading, ...form.elements, html("div", { class: "row" }, run)), outcome];
}
