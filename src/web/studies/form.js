// Describes a study: what varies, under which pricing rule, and over which days.

import { rangeFields } from "../frame/date_range.js";
import { t } from "../text/translate.js";
import { fill, html } from "../ui/dom.js";
import { chooser, field, hint } from "../ui/parts.js";

/**
 * @typedef {object} Subject
 * @property {string} values those offered at first
 * @property {(values: number[], path: string) => object} spec
 */

/** @type {(path: string, scale?: boolean) => (values: number[]) => object} */
const sweep = (path, scale) => (values) => ({ vary: [{ path, values, scale }] });

/** @satisfies {Record<string, Subject>} */
const SUBJECTS = {
  penalty: { values: "500, 900, 1300", spec: sweep("areas/*/quota/penalty") },
  quota: { values: "0.8, 1, 1.2", spec: sweep("areas/*/quota/share", true) },
  load: { values: "0.95, 1, 1.05", spec: sweep("areas/*/forecast/load_mw", true) },
  lines: { values: "1, 1.25, 1.5", spec: sweep("lines/*/max_mw", true) },
  other: { values: "1, 2", spec: (values, path) => sweep(path)(values) },
  power: { values: "0.05, 0.1, 0.2, 0.5", spec: (markups) => ({ kind: "market-power", markups }) },
  posted: { values: "0, 0.1, 0.2", spec: (markups) => ({ kind: "posted-prices", markups }) },
};

/**
 * The numbers in a list, or null after the browser has said that it is not one.
 * @param {HTMLInputElement} input
 */
function numbersIn(input) {
  const words = input.value.split(/[\s,，、;；]+/).filter(Boolean);
  const values = [...new Set(words.map(Number))].sort((a, b) => a - b);
  const sound = values.length > 0 && values.every(Number.isFinite);
  input.setCustomValidity(sound ? "" : t("study.badValues"));
  return input.reportValidity() ? values : null;
}

function subjectFields() {
  const ids = /** @type {(keyof typeof SUBJECTS)[]} */ (Object.keys(SUBJECTS));
  const values = html("input", { id: "study-values" });
  const path = html("input", { id: "study-path", required: true, value: "lines/*/tariff" });
  const pathField = field(t("study.path"), path);
  const note = hint("");
  let subject = ids[0];
  /** @param {string} id */
  function choose(id) {
    subject = /** @type {typeof subject} */ (id);
    values.value = SUBJECTS[subject].values;
    pathField.hidden = subject !== "other";
    fill(note, t(`study.${subject}Note`));
  }
  choose(subject);
  const choice = chooser(
    { id: "study-subject", label: t("study.subject"), value: subject },
    ids.map((id) => ({ id, name: t(`study.${id}`) })),
    choose,
  );
  function spec() {
    const numbers = numbersIn(values);
    if (!numbers || (subject === "other" && !path.reportValidity())) return null;
    return SUBJECTS[subject].spec(numbers, path.value.trim());
  }
  const row = html("div", { class: "row" }, choice, pathField, field(t("study.values"), values));
  return { elements: [row, note], spec };
}

/**
 * `chosen` gives the study, or null while a field is wrong.
 * @param {string} date
 */
export function studyForm(date) {
  const subject = subjectFields();
  const range = rangeFields({ from: date, to: date });
  const rules = /** @type {const} */ (["convex_hull", "marginal"]);
  /** @type {string} */
  let pricing = rules[0];
  const pricingChoice = chooser(
    { id: "study-pricing", label: t("pricing.rule"), value: pricing },
    rules.map((id) => ({ id, name: t(`pricing.${id}`) })),
    (id) => (pricing = id),
  );
  function chosen() {
    const spec = subject.spec();
    const days = spec && range.chosen();
    return days && { spec: { ...spec, pricing }, ...days };
  }
  const row = html("div", { class: "row" }, ...range.fields, pricingChoice);
  return { elements: [...subject.elements, row], chosen };
}
