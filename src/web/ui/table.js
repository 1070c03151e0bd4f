// Tables that scroll inside their card and keep their headings in view.

import { html } from "./dom.js";

/** @import { Child } from "./dom.js" */

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} heading
 * @property {string} [unit]
 * @property {(row: Row) => Child} cell
 * @property {boolean} [text] aligned as words, not as numbers
 */

/**
 * The first column names the rows.
 * @template Row
 * @param {string} label
 * @param {Column<Row>[]} columns
 * @param {Row[]} rows
 * @param {Row[]} totals
 */
export function table(label, columns, rows, totals = []) {
  /** @param {number} index */
  const alignment = (index) => (index === 0 || columns[index].text ? "text" : "number");
  /** @param {Row} row */
  const tableRow = (row) =>
    html(
      "tr",
      {},
      html("th", { scope: "row", class: "text" }, columns[0].cell(row)),
      ...columns.slice(1).map(({ cell }, i) => html("td", { class: alignment(i + 1) }, cell(row))),
    );
  const headings = columns.map(({ heading, unit }, index) =>
    html("th", { scope: "col", class: alignment(index) }, heading, unit && html("small", {}, unit)),
  );
  return html(
    "div",
    { class: "table", role: "region", "aria-label": label, tabindex: 0 },
    html(
      "table",
      {},
      html("thead", {}, html("tr", {}, ...headings)),
      html("tbody", {}, ...rows.map(tableRow)),
      totals.length > 0 && html("tfoot", {}, ...totals.map(tableRow)),
    ),
  );
}
