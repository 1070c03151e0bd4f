// Charts over a day's periods or a game's rounds, each with a table of the same numbers. The only
// module that talks to Chart.js.

import { clock, number } from "../text/format.js";
import { locale, t } from "../text/translate.js";
import { decadeRange, spikeCut } from "./axis_range.js";
import { fill, html } from "./dom.js";
import { COLOURS } from "./palette.js";
import { hint, swatch, withTable } from "./parts.js";
import { table } from "./table.js";

/** @import { Chart as ChartType, ChartDataset, ChartOptions } from "chart.js" */

/**
 * @typedef {object} Series
 * @property {string} name
 * @property {number[]} values
 * @property {string} colour
 * @property {"line" | "dashed" | "backdrop" | "above" | "below"} shape The last two are stacked
 *   areas on either side of zero; a backdrop is a faint line that only the table names.
 */

/**
 * @typedef {object} Axes
 * @property {string} title
 * @property {string} unit
 * @property {number} decimals
 * @property {number[]} [rounds] The x values; without them, a series covers the day's periods.
 * @property {boolean} [logarithmic]
 */

/** @type {Set<ChartType<"line">>} */
const charts = new Set();

/** Frees the charts that have left the page. */
export function releaseCharts() {
  for (const chart of charts) {
    if (chart.canvas.isConnected) continue;
    chart.destroy();
    charts.delete(chart);
  }
}

/**
 * A period's value stands at its middle; a point at each midnight completes the outer steps.
 * @param {number[]} values
 */
function periodPoints(values) {
  const hours = 24 / values.length;
  return [
    { x: 0, y: values[0] },
    ...values.map((y, period) => ({ x: (period + 0.5) * hours, y })),
    { x: 24, y: values[values.length - 1] },
  ];
}

/**
 * @param {number} period
 * @param {number} periodCount
 */
const periodSpan = (period, periodCount) =>
  `${clock((period * 24) / periodCount)}–${clock(((period + 1) * 24) / periodCount)}`;

/**
 * @param {Series[]} list
 * @param {number} index
 * @returns {Partial<ChartDataset<"line">>}
 */
function appearance(list, index) {
  const { shape } = list[index];
  if (shape === "backdrop") return { borderWidth: 1, order: 1, pointHoverRadius: 0 };
  if (shape === "line") return { borderWidth: 2 };
  if (shape === "dashed") return { borderWidth: 1.5, borderDash: [5, 4] };
  const stacked = list[index - 1]?.shape === shape;
  return { borderWidth: 0, order: 1, stack: shape, fill: stacked ? "-1" : "origin" };
}

/**
 * @param {Series[]} list
 * @param {Axes} axes
 * @returns {ChartDataset<"line">[]}
 */
function datasets(list, { rounds }) {
  return list.map(({ name, values, colour }, index) => ({
    label: name,
    data: rounds ? values.map((y, i) => ({ x: rounds[i], y })) : periodPoints(values),
    stepped: rounds ? false : "middle",
    borderColor: colour,
    backgroundColor: colour,
    pointRadius: rounds?.length === 1 ? 3 : 0,
    stack: `alone ${index}`,
    ...appearance(list, index),
  }));
}

/** @param {number | string} value */
const powerOfTen = (value) =>
  Number.isInteger(Math.log10(Number(value))) ? Number(value).toLocaleString(locale()) : null;

/**
 * @param {Series[]} list
 * @param {Axes} axes
 * @returns {ChartOptions<"line">["scales"]}
 */
function scales(list, { unit, rounds, logarithmic }) {
  const grid = { color: COLOURS.grid, drawBorder: false };
  const x = rounds
    ? { min: rounds[0], max: rounds.at(-1), ticks: { precision: 0, maxRotation: 0 } }
    : {
        min: 0,
        max: 24,
        ticks: {
          stepSize: 3,
          maxRotation: 0,
          callback: (/** @type {unknown} */ hour) => clock(Number(hour)),
        },
      };
  const y = { grid, title: { display: true, text: unit } };
  const xTitle = { display: true, text: t(rounds ? "axis.round" : "axis.time") };
  return {
    x: { type: "linear", grid: { ...grid, drawOnChartArea: false }, title: xTitle, ...x },
    y: logarithmic
      ? { ...y, type: "logarithmic", ...decadeRange(list), ticks: { callback: powerOfTen } }
      : {
          ...y,
          type: "linear",
          stacked: true,
          max: spikeCut(list)?.top,
          ticks: { maxTicksLimit: 7 },
        },
  };
}

/**
 * @param {Series[]} list
 * @param {Axes} axes
 * @returns {ChartOptions<"line">}
 */
function options(list, axes) {
  const count = list[0]?.values.length ?? 0;
  /** @param {number} point */
  const pointName = (point) =>
    axes.rounds
      ? t("game.round", { round: axes.rounds[point] })
      : periodSpan(Math.min(Math.max(point - 1, 0), count - 1), count);
  return {
    animation: false,
    maintainAspectRatio: false,
    locale: locale(),
    interaction: { mode: "index", intersect: false },
    scales: scales(list, axes),
    plugins: {
      legend: { display: false },
      tooltip: {
        filter: (item) => list[item.datasetIndex].shape !== "backdrop",
        callbacks: {
          title: (items) => (items.length > 0 ? pointName(items[0].dataIndex) : ""),
          label: ({ dataset, parsed }) =>
            ` ${dataset.label}: ${number(parsed.y, axes.decimals)} ${axes.unit}`,
        },
      },
    },
  };
}

/**
 * @param {Series[]} list
 * @param {Axes} axes
 */
function seriesTable(list, { title, unit, decimals, rounds }) {
  const count = list[0]?.values.length ?? 0;
  /** @type {import("./table.js").Column<number>[]} */
  const columns = [
    rounds
      ? { heading: t("axis.round"), cell: (row) => number(rounds[row]) }
      : { heading: t("axis.period"), cell: (row) => periodSpan(row, count) },
    ...list.map(({ name, values }) => ({
      heading: name,
      unit,
      cell: (/** @type {number} */ row) => number(values[row], decimals),
    })),
  ];
  return table(title, columns, [...Array(count).keys()]);
}

/** @param {Pick<Series, "name" | "colour" | "shape">[]} list */
export function legend(list) {
  const named = list.filter(({ shape }) => shape !== "backdrop");
  if (named.length < list.length)
    named.push({ name: t("chart.backdrop"), colour: COLOURS.backdrop, shape: "line" });
  const items = named.map(({ name, colour, shape }) =>
    html("li", {}, swatch(colour, shape === "line" || shape === "dashed" ? shape : "area"), name),
  );
  return html("ul", { class: "legend" }, ...items);
}

/**
 * A chart with its legend and table; `show` replaces the series.
 * @param {Axes} axes
 * @param {Series[]} initial
 */
export function plot(axes, initial = []) {
  Chart.defaults.color = COLOURS.muted;
  Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
  const label = t("chart.label", { title: axes.title });
  const canvas = html("canvas", { role: "img", "aria-label": label });
  const key = html("div");
  const picture = html("div", { class: "grows" }, html("div", { class: "plot" }, canvas), key);
  let shown = initial;
  const { body, toggle, refresh } = withTable(picture, () => seriesTable(shown, axes));
  const chart = new Chart(canvas, { type: "line", data: { datasets: [] } });
  charts.add(chart);

  /** @param {Series[]} list */
  function show(list) {
    shown = list;
    chart.data.datasets = datasets(list, axes);
    chart.options = options(list, axes);
    chart.update();
    const cut = spikeCut(list);
    fill(
      key,
      legend(list),
      cut && hint(t("chart.cut", { peak: number(cut.peak), unit: axes.unit })),
    );
    refresh();
  }
  show(initial);
  return { body, toggle, show };
}
