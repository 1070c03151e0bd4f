// How a spreadsheet was read, column by column, and the controls that settle it another way.

import { codeName, t } from "../text/translate.js";
import { html } from "../ui/dom.js";
import { button, chooser, hint } from "../ui/parts.js";
import { table } from "../ui/table.js";

/** @import { ReadAs } from "../replies.js" */
/** @typedef {import("../replies.js").ReadColumn & { unit?: string }} ReadColumn */
/** @typedef {Record<string, string>} Naming the upload's query parameters */

const USES = ["load", "renewable", "reserve", "time", "passed_over"];
const UNITS = ["MW", "kW", "万千瓦", "GW"];

/**
 * @param {ReadColumn[]} rows
 * @param {(column: ReadColumn) => import("../ui/dom.js").Child} useCell
 */
function columnsTable(rows, useCell) {
  /** @type {import("../ui/table.js").Column<ReadColumn>[]} */
  const columns = [
    {
      heading: t("reading.heading"),
      cell: ({ heading, ref }) => html("span", {}, html("small", {}, `${ref} `), heading),
    },
    {
      heading: t("reading.use"),
      text: true,
      cell: (column) => {
        const remark = column.reason ? codeName("passed", column.reason) : column.unit;
        return html("div", { class: "row" }, useCell(column), remark && hint(remark));
      },
    },
  ];
  return rows.length > 0 && table(t("reading.title"), columns, rows);
}

/**
 * A list of uses for each column that holds figures or times.
 * @param {ReadColumn[]} columns
 * @param {() => void} onChange
 */
function useChoices(columns, onChange) {
  const selects = /** @type {Map<ReadColumn, HTMLSelectElement>} */ (new Map());
  for (const column of columns.filter(({ use }) => use !== "label")) {
    const uses = column.use === "unsure" ? ["unsure", ...USES] : USES;
    const options = uses.map((use) => html("option", { value: use }, codeName("use", use)));
    const change = () => {
      // Only renewables may come from several columns.
      for (const other of selects.values())
        if (other !== select && other.value === select.value && select.value !== "renewable")
          other.value = "passed_over";
      onChange();
    };
    const select = html("select", { "aria-label": column.heading, change }, ...options);
    select.value = column.use;
    selects.set(column, select);
  }
  /** @param {string} use */
  const refs = (use) =>
    [...selects].flatMap(([{ ref }, { value }]) => (value === use ? [ref] : [])).join(",");
  const naming = () => ({
    load: refs("load"),
    renewables: refs("renewable") || "none",
    reserve: refs("reserve") || "none",
    time: refs("time"),
  });
  return { selects, naming };
}

/**
 * @param {"sheet" | "unit" | "labels"} name
 * @param {{ id: string, name: string }[]} choices
 * @param {Naming} naming
 * @param {(id: string) => void} onChoice
 */
const setting = (name, choices, naming, onChoice) =>
  chooser(
    { label: t(`reading.${name}`), value: naming[name] ?? "" },
    [{ id: "", name: t("reading.automatic") }, ...choices],
    onChoice,
  );

/**
 * @param {ReadColumn[]} columns
 * @param {Naming} naming
 * @param {(naming: Naming) => void} readAgain
 * @param {() => void} onEdit
 */
function forecastControls(columns, naming, readAgain, onEdit) {
  const draft = { ...naming };
  const again = button(t("reading.again"), () => readAgain(draft), { id: "read-again" });
  /** @param {Naming} changes */
  const edit = (changes) => {
    Object.assign(draft, changes);
    again.className = "primary";
    onEdit();
  };
  const uses = useChoices(columns, () => edit(uses.naming()));
  const units = UNITS.map((id) => ({ id, name: id }));
  const ends = ["start", "end"].map((id) => ({ id, name: codeName("reading", id) }));
  return [
    columnsTable(columns, (column) => uses.selects.get(column) ?? codeName("use", column.use)),
    html(
      "div",
      { class: "row" },
      setting("unit", units, naming, (unit) => edit({ unit })),
      setting("labels", ends, naming, (labels) => edit({ labels })),
      again,
    ),
  ];
}

/** @param {ReadAs} readAs */
function withUnits({ columns = [], series = [] }) {
  const units = new Map(series.map(({ heading, unit }) => [heading, unit]));
  return columns.map((column) => ({ ...column, unit: units.get(column.heading) }));
}

/**
 * @param {ReadAs | undefined} readAs
 * @param {object} [choice] absent where nothing can be named
 * @param {Naming} choice.naming what the reader has named so far
 * @param {boolean} choice.byColumn whether columns can be named, or only the sheet
 * @param {(naming: Naming) => void} choice.readAgain
 * @param {() => void} choice.onEdit the preview no longer shows what the controls say
 */
export function reading(readAs, choice) {
  if (!readAs || readAs.format === "json") return null;
  const { summary, notes = [], sheets = [] } = readAs;
  const names = sheets.map(({ name }) => ({ id: name, name }));
  const columns = withUnits(readAs);
  return html(
    "div",
    { class: "stack reading" },
    html(
      "div",
      {},
      html("h3", {}, t("reading.title")),
      summary && hint(summary),
      ...notes.map(hint),
    ),
    choice &&
      sheets.length > 1 &&
      setting("sheet", names, choice.naming, (sheet) => choice.readAgain({ sheet })),
    ...(choice?.byColumn && columns.length > 0
      ? forecastControls(columns, choice.naming, choice.readAgain, choice.onEdit)
      : [columnsTable(columns, ({ use }) => codeName("use", use))]),
  );
}

/**
 * A query that starts with an ampersand, or is empty.
 * @param {Naming} naming
 */
export const namingQuery = (naming) =>
  Object.entries(naming)
    .filter(([, value]) => value !== "")
    .map(([name, value]) => `&${name}=${encodeURIComponent(value)}`)
    .join("");
