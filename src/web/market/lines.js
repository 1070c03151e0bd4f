// The tie-lines: who sends to whom, each line's day, and one line's schedule against its limit.

import { number, percent } from "../text/format.js";
import { t } from "../text/translate.js";
import { html } from "../ui/dom.js";
import { COLOURS } from "../ui/palette.js";
import { badge, button, card, chooser, hint, meter, withTable } from "../ui/parts.js";
import { legend, plot } from "../ui/plot.js";
import { addUp, scale } from "../ui/series.js";
import { table } from "../ui/table.js";
import { flowDiagram } from "./flow_diagram.js";
import { FLOW_PARTS } from "./model.js";

/** @import { Line, Market } from "./model.js" */
/** @import { Series } from "../ui/plot.js" */
/** @typedef {import("../ui/table.js").Column<Line>} Column */

/** @returns {Column[]} */
const partColumns = () =>
  FLOW_PARTS.map((part) => ({
    heading: t(`flow.${part}`),
    unit: "MWh",
    cell: (line) => number(line.partMwh[part]),
  }));

/** @param {(typeof FLOW_PARTS)[number]} part */
const partStyle = (part) => ({
  name: t(`flow.${part}`),
  colour: COLOURS[part],
  shape: /** @type {const} */ ("above"),
});

/** @param {Market} market */
export function flowsCard(market) {
  const heading = { id: "flows", title: t("flows.title") };
  const used = market.lines.filter(({ mwh }) => mwh > 0);
  if (used.length === 0) return card(heading, hint(t("flows.none")));
  const picture = html(
    "div",
    {},
    html("div", { class: "row spread" }, hint(t("flows.senders")), hint(t("flows.receivers"))),
    flowDiagram(market, used),
    legend(FLOW_PARTS.map(partStyle)),
  );
  /** @type {Column[]} */
  const columns = [
    { heading: t("column.route"), cell: (line) => line.route },
    { heading: t("column.sent"), unit: "MWh", cell: (line) => number(line.mwh) },
    ...partColumns(),
  ];
  const { body, toggle } = withTable(picture, () => table(heading.title, columns, used));
  return card({ ...heading, note: t("flows.note"), tools: [toggle] }, body);
}

/** @param {Line} line */
function loading({ mwh, limitMwh, partMwh }) {
  if (limitMwh === 0) return t("lines.closed");
  const parts = FLOW_PARTS.map((part) => ({
    fraction: partMwh[part] / limitMwh,
    colour: COLOURS[part],
  }));
  return meter(parts, percent(mwh / limitMwh, 0));
}

/**
 * The open lines that make a two-way tie with `line`.
 * @param {Line} line
 * @param {Line[]} lines
 */
const opposites = (line, lines) =>
  lines.filter(({ from, to, limitMwh }) => from === line.to && to === line.from && limitMwh > 0);

/**
 * What a two-way tie carries the other way stands below zero.
 * @param {Line} line
 * @param {Line[]} back
 * @returns {Series[]}
 */
function scheduleSeries(line, back) {
  /** @type {Series[]} */
  const forth = [
    ...FLOW_PARTS.map((part) => ({ ...partStyle(part), values: line[`${part}_mw`] })),
    { name: t("lines.limit"), values: line.max_mw, colour: COLOURS.ink, shape: "dashed" },
  ];
  if (back.every(({ mwh }) => mwh === 0)) return forth;
  /** @param {"flow_mw" | "max_mw"} key */
  const below = (key) =>
    scale(
      addUp(
        back.map((each) => each[key]),
        line.max_mw.length,
      ),
      -1,
    );
  return [
    ...forth,
    { name: back[0].route, values: below("flow_mw"), colour: COLOURS.exports, shape: "below" },
    { name: t("lines.limitBack"), values: below("max_mw"), colour: COLOURS.muted, shape: "dashed" },
  ];
}

/**
 * @param {Line} line
 * @param {Line[]} lines
 */
const routeCell = (line, lines) =>
  line.limitMwh > 0 && opposites(line, lines).length > 0
    ? html("span", {}, `${line.route} `, badge("neutral", t("lines.twoWay")))
    : line.route;

/**
 * The list of lines, and the chart of the one chosen.
 * @param {Line[]} lines at least one
 */
export function lineCards(lines) {
  const title = t("lines.schedule");
  const chart = plot({ title, unit: "MW", decimals: 1 });
  const picker = chooser(
    { id: "line-choice", label: t("column.line"), value: lines[0].id },
    lines.map(({ id, route }) => ({ id, name: `${id}: ${route}` })),
    choose,
  );
  const heading = { id: "schedule", title, note: t("lines.scheduleNote"), tools: [chart.toggle] };
  const schedule = card(heading, picker, chart.body);
  /** @param {Line} line */
  const reveal = (line) => {
    choose(line.id);
    schedule.scrollIntoView({ block: "nearest" });
  };
  const buttons = new Map(
    lines.map((line) => [line, button(line.id, () => reveal(line), { class: "link" })]),
  );

  /** @param {string} id */
  function choose(id) {
    for (const [line, element] of buttons) {
      element.setAttribute("aria-pressed", String(line.id === id));
      if (line.id === id) chart.show(scheduleSeries(line, opposites(line, lines)));
    }
    for (const option of picker.querySelectorAll("option")) option.selected = option.value === id;
  }
  choose(lines[0].id);

  /** @type {Column[]} */
  const columns = [
    { heading: t("column.line"), cell: (line) => buttons.get(line) },
    { heading: t("column.route"), text: true, cell: (line) => routeCell(line, lines) },
    { heading: t("column.sent"), unit: "MWh", cell: (line) => number(line.mwh) },
    { heading: t("column.loading"), cell: loading },
  ];
  const listing = { id: "lines", title: t("lines.title"), note: t("lines.note") };
  return [schedule, card(listing, table(listing.title, columns, lines))];
}
