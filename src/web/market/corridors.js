// Corridors, each of which limits several lines together.

import { compareNames, number } from "../text/format.js";
import { t } from "../text/translate.js";
import { COLOURS } from "../ui/palette.js";
import { card, chooser, sideBySide } from "../ui/parts.js";
import { plot } from "../ui/plot.js";
import { mean } from "../ui/series.js";
import { table } from "../ui/table.js";

/** @import { Corridor, Market } from "./model.js" */

/** Schedules are rounded, so a sum of several can fall just short of its limit. */
const FULL_WITHIN_MW = 0.05;

/** @param {Corridor} corridor */
const hoursFull = ({ flow_mw: flows, max_mw: limits }) =>
  24 * mean(flows.map((mw, period) => Number(mw >= limits[period] - FULL_WITHIN_MW)));

/** @param {Corridor} corridor */
const members = ({ lines }) =>
  Object.entries(lines)
    .map(([id, factor]) => (factor === 1 ? id : `${String(factor).replace("-", "−")} × ${id}`))
    .join(t("text.listSeparator"));

/**
 * @param {Corridor[]} given
 * @param {Market["pricing"]} pricing
 */
export function corridorCards(given, pricing) {
  if (given.length === 0) return null;
  const corridors = [...given].sort(
    (a, b) => hoursFull(b) - hoursFull(a) || compareNames(a.id, b.id),
  );
  const title = t("corridors.schedule");
  const chart = plot({ title, unit: "MW", decimals: 1 });
  /** @param {string} wanted */
  function choose(wanted) {
    const { flow_mw: flows, max_mw: limits } = corridors.filter(({ id }) => id === wanted)[0];
    chart.show([
      { name: t("corridors.flow"), values: flows, colour: COLOURS.imports, shape: "above" },
      { name: t("lines.limit"), values: limits, colour: COLOURS.ink, shape: "dashed" },
    ]);
  }
  choose(corridors[0].id);
  const picker = chooser(
    { id: "corridor-choice", label: t("column.corridor"), value: corridors[0].id },
    corridors.map(({ id }) => ({ id, name: id })),
    choose,
  );
  const price = pricing === "convex_hull" ? "hull_price" : "shadow_price";
  /** @type {import("../ui/table.js").Column<Corridor>[]} */
  const columns = [
    { heading: t("column.corridor"), cell: ({ id }) => id },
    { heading: t("lines.title"), text: true, cell: members },
    { heading: t("column.full"), unit: t("unit.hours"), cell: (row) => number(hoursFull(row), 2) },
    {
      heading: t("corridors.price"),
      unit: t("unit.price"),
      cell: (row) => number(row[price] && mean(row[price]), 2),
    },
  ];
  const listing = { id: "corridors", title: t("corridors.title"), note: t("corridors.note") };
  return sideBySide(
    card({ id: "corridor-schedule", title, tools: [chart.toggle] }, picker, chart.body),
    card(listing, table(listing.title, columns, corridors)),
  );
}
