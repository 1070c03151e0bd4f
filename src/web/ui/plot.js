// Charts, each with a table of the same numbers. The only module that talks to Chart.js.

import { number } from "../text/format.js";
import { locale, t } from "../text/translate.js";
import { decadeRange, spikeCut } from "./axis_range.js";
import { fill, html } from "./dom.js";
import { COLOURS } from "./palette.js";
import { button, hint, swatch, withTable } from "./parts.js";
import { table } from "./table.js";
import { periodAxis } from "./x_axis.js";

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
 * @property {import("./x_axis.js").XAxis} [x] by default, the day's periods
 * @property {boolean} [logarithmic]
 * @property {boolean} [spiky] Spikes run off the top, until the reader asks to see them.
 * @property {string} [backdropName] by default, the other areas
 * @property {(row: number) => void} [onPick] called on a click
 */

/** @typedef {Axes & { x: import("./x_axis.js").XAxis }} WholeAxes */

const LABEL_GAP_PX = 16;
/** Fewer points than this are each marked, since a line would hide how few they are. */
const FEW_POINTS = 16;
const MARK_PX = 3;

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
 * @param {WholeAxes} axes
 * @returns {ChartDataset<"line">[]}
 */
function datasets(list, { x }) {
  return list.map(({ name, values, colour }, index) => ({
    label: name,
    data: x.points(values),
    stepped: x.stepped && "middle",
    borderColor: colour,
    backgroundColor: colour,
    pointRadius: values.length < FEW_POINTS ? MARK_PX : 0,
    clip: { left: MARK_PX, right: MARK_PX, bottom: MARK_PX, top: 1 },
    stack: `alone ${index}`,
    ...appearance(list, index),
  }));
}

/** @param {number | string} value */
const powerOfTen = (value) =>
  Number.isInteger(Math.log10(Number(value))) ? Number(value).toLocaleString(locale()) : null;

/**
 * @param {Series[]} list
 * @param {WholeAxes} axes
 * @param {number | undefined} top
 * @returns {ChartOptions<"line">["scales"]}
 */
function scales(list, { unit, x, logarithmic }, top) {
  const grid = { color: COLOURS.grid, drawBorder: false };
  const y = { grid, title: { display: true, text: unit } };
  return {
    x: {
      type: "linear",
      grid: { ...grid, drawOnChartArea: false },
      title: { display: true, text: x.title },
      ...x.range,
      ticks: { maxRotation: 0, autoSkipPadding: LABEL_GAP_PX, ...x.ticks },
    },
    y: logarithmic
      ? { ...y, type: "logarithmic", ...decadeRange(list), ticks: { callback: powerOfTen } }
      : {
          ...y,
          type: "linear",
          stacked: true,
          // A layer's thickness is its amount only if the axis starts at zero.
          beginAtZero: list.some(({ shape }) => shape === "above" || shape === "below"),
          max: top,
          ticks: { maxTicksLimit: 7 },
        },
  };
}

/**
 * @param {Series[]} list
 * @param {WholeAxes} axes
 * @param {number | undefined} top
 * @returns {ChartOptions<"line">}
 */
function options(list, axes, top) {
  const { x, onPick } = axes;
  const count = list[0]?.values.length ?? 0;
  return {
    animation: false,
    maintainAspectRatio: false,
    locale: locale(),
    interaction: { mode: "index", intersect: false },
    onClick: (_, [point]) => point && onPick?.(x.rowOf(point.index, count)),
    scales: scales(list, axes, top),
    plugins: {
      legend: { display: false },
      tooltip: {
        filter: (item) => list[item.datasetIndex].shape !== "backdrop",
        callbacks: {
          title: ([item]) => (item ? x.rowName(x.rowOf(item.dataIndex, count), count) : ""),
          label: ({ dataset, parsed }) =>
            ` ${dataset.label}: ${number(parsed.y, axes.decimals)} ${axes.unit}`,
        },
      },
    },
  };
}

/**
 * @param {Series[]} list
 * @param {WholeAxes} axes
 */
function seriesTable(list, { title, unit, decimals, x }) {
  const count = list[0]?.values.length ?? 0;
  /** @type {import("./table.js").Column<number>[]} */
  const columns = [
    { heading: x.heading, cell: (row) => x.rowName(row, count) },
    ...list.map(({ name, values }) => ({
      heading: name,
      unit,
      cell: (/** @type {number} */ row) => number(values[row], decimals),
    })),
  ];
  return table(title, columns, [...Array(count).keys()]);
}

/**
 * @param {Pick<Series, "name" | "colour" | "shape">[]} list
 * @param {string} backdropName
 */
export function legend(list, backdropName = t("chart.backdrop")) {
  const named = list.filter(({ shape }) => shape !== "backdrop");
  if (named.length < list.length)
    named.push({ name: backdropName, colour: COLOURS.backdrop, shape: "line" });
  const items = named.map(({ name, colour, shape }) =>
    html("li", {}, swatch(colour, shape === "line" || shape === "dashed" ? shape : "area"), name),
  );
  return html("ul", { class: "legend" }, ...items);
}

/**
 * @param {NonNullable<ReturnType<typeof spikeCut>>} cut
 * @param {WholeAxes} axes
 */
const cutNote = ({ peak, series: { name, values }, row }, { x, unit }) =>
  hint(t("chart.cut", { name, peak: number(peak), unit, when: x.rowName(row, values.length) }));

/**
 * A chart with its legend and table; `show` replaces the series.
 * @param {Axes} given
 * @param {Series[]} initial
 */
export function plot(given, initial = []) {
  Chart.defaults.color = COLOURS.muted;
  Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
  const axes = { ...given, x: given.x ?? periodAxis() };
  const label = t("chart.label", { title: axes.title });
  const canvas = html("canvas", { role: "img", "aria-label": label });
  const [key, note] = [html("div"), html("div")];
  const uncut = button(t("chart.wholeRange"), toggleCut, { class: "small" });
  const spike = html("div", { class: "row spike" }, note, uncut);
  const frame = html("div", { class: "plot" }, canvas);
  let shown = initial;
  let cutting = true;
  const picture = html("div", { class: "grows" }, frame, key, spike);
  const { body, toggle, refresh } = withTable(picture, () => seriesTable(shown, axes));
  const chart = new Chart(canvas, { type: "line", data: { datasets: [] } });
  charts.add(chart);

  function toggleCut() {
    cutting = !cutting;
    show(shown);
  }

  /** @param {Series[]} list */
  function show(list) {
    shown = list;
    const cut = axes.spiky ? spikeCut(list) : null;
    chart.data.datasets = datasets(list, axes);
    chart.options = options(list, axes, cutting ? cut?.top : undefined);
    chart.update();
    fill(key, legend(list, axes.backdropName));
    fill(note, cutting && cut && cutNote(cut, axes));
    spike.hidden = !cut;
    uncut.setAttribute("aria-pressed", String(!cutting));
    refresh();
  }
  show(initial);
  return { body, toggle, show };
}
