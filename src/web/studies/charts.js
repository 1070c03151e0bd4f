// A finished study as charts: across its points, and over a range also day by day.

import { compareNames, number, percent } from "../text/format.js";
import { codeName, t } from "../text/translate.js";
import { fill, html } from "../ui/dom.js";
import { COLOURS } from "../ui/palette.js";
import { card, chooser, sideBySide } from "../ui/parts.js";
import { plot, releaseCharts } from "../ui/plot.js";
import { seriesPicker } from "../ui/series_picker.js";
import { dateAxis, numberAxis } from "../ui/x_axis.js";

/** @import { StudyPoint, StudyTable } from "../replies.js" */
/** @import { XAxis } from "../ui/x_axis.js" */
/** @typedef {{ id: string, name: string }} Named */
/** @typedef {{ key: string, unit: string, decimals: number, factor?: number }} Figure */

const FIRST_IN_COLOUR = 4;

/** @type {(key: string) => Figure} */
const price = (key) => ({ key, unit: t("unit.price"), decimals: 2 });
/** @type {(key: string) => Figure} */
const money = (key) => ({ key, unit: t("unit.money"), decimals: 0 });
/** @type {(key: string) => Figure} */
const energy = (key) => ({ key, unit: "MWh", decimals: 0 });

const areaFigures = () => [
  ...["energy_price", "certificate_price", "reserve_price"].map(price),
  ...["sold_mwh", "bought_mwh", "green_bought_mwh", "curtailment_mwh", "lost_load_mwh"].map(energy),
  { key: "quota_fulfilment", unit: "%", decimals: 1, factor: 100 },
  money("profit"),
];

const screenFigures = () => [
  ...["seller_gain", "buyers_loss", "other_sellers_gain", "added_cost"].map(money),
  ...["energy_price_change", "certificate_price_change"].map(price),
  energy("sold_change_mwh"),
];

/**
 * @param {Record<string, unknown> | undefined} figures
 * @param {Figure} figure
 */
function valueOf(figures, { key, factor = 1 }) {
  const value = figures?.[key];
  return typeof value === "number" ? value * factor : NaN;
}

/** @type {(point: StudyPoint | undefined, id: string) => Record<string, unknown> | undefined} */
const areaAt = (point, id) => new Map(Object.entries(point?.areas ?? {})).get(id);

/**
 * A chart of whichever figure the reader chooses, with a series for each of `choices`.
 * @param {{ id: string, title: string, x: XAxis, pickerLabel: string }} heading
 * @param {Figure[]} figures
 * @param {Named[]} choices
 * @param {(id: string, figure: Figure) => number[]} valuesOf
 */
function figureCard({ id, title, x, pickerLabel }, figures, choices, valuesOf) {
  const [holder, tool] = [html("div", { class: "grows" }), html("div")];
  /** @type {import("../ui/series_picker.js").SeriesMaker} */
  let makeSeries;
  let figure = figures[0];
  function draw() {
    const list = choices
      .map((choice) => makeSeries(choice, valuesOf(choice.id, figure)))
      .filter(({ values }) => values.some(Number.isFinite));
    const chart = plot({ ...figure, title, x, backdropName: t("study.others") }, list);
    fill(holder, chart.body);
    fill(tool, chart.toggle);
    if (holder.isConnected) releaseCharts();
  }
  const first = choices.slice(0, FIRST_IN_COLOUR).map((choice) => choice.id);
  const picker = seriesPicker(pickerLabel, choices, first, (series) => {
    makeSeries = series;
    draw();
  });
  const choice = chooser(
    { id: `${id}-figure`, label: t("study.figure"), value: figure.key },
    figures.map(({ key }) => ({ id: key, name: codeName("figure", key) })),
    (wanted) => {
      figure = figures.filter(({ key }) => key === wanted)[0];
      draw();
    },
  );
  return card({ id, title, tools: [tool] }, choice, picker, holder);
}

/**
 * @param {StudyTable} table
 * @param {(id: string) => string} areaName
 * @returns {string[]}
 */
function pointNames({ kind, points }, areaName) {
  return points.map(({ values }, index) => {
    if (kind === "sweep") return values.join(" / ");
    if (index === 0) return t("study.reference");
    const markup = `+${percent(Number(values[1]), 0)}`;
    return kind === "market-power" ? `${areaName(String(values[0]))} ${markup}` : markup;
  });
}

/**
 * A sweep's points stand at their values; others stand in a row.
 * @param {StudyTable} table
 * @param {string[]} names
 * @returns {XAxis}
 */
function pointAxis({ kind, fields, points }, names) {
  const sweep = kind === "sweep";
  const positions = points.map(({ values }, index) => (sweep ? Number(values[0]) : index));
  const title = sweep ? codeName("field", fields[0]) : t("study.markup");
  const axis = numberAxis(title, positions, (row) => names[row]);
  return sweep ? axis : { ...axis, ticks: { stepSize: 1, callback: (at) => names[Number(at)] } };
}

/**
 * @param {StudyTable} table
 * @param {XAxis} x
 */
function costCard({ points }, x) {
  const title = t("result.cost");
  const values = points.map(({ cost }) => cost ?? NaN);
  const gap = Math.max(0, ...points.map((point) => (point.gap ?? 0) * (point.cost ?? 0)));
  const chart = plot({ title, unit: t("unit.money"), decimals: 0, x }, [
    { name: title, values, colour: COLOURS.ink, shape: "line" },
  ]);
  const note = t("study.costNote", { gap: number(gap) });
  return card({ id: "study-cost", title, note, tools: [chart.toggle] }, chart.body);
}

/**
 * @param {NonNullable<StudyTable["screen"]>} screen
 * @param {Named[]} areas
 */
function screenCard(screen, areas) {
  const markups = [...new Set(screen.map(({ markup }) => markup))];
  const percents = markups.map((markup) => 100 * markup);
  const x = numberAxis(`${t("study.markup")} (%)`, percents, (row) => percent(markups[row], 0));
  return figureCard(
    { id: "study-screen", title: t("study.bySeller"), x, pickerLabel: t("picker.label") },
    screenFigures(),
    areas.filter(({ id }) => screen.some(({ seller }) => seller === id)),
    (id, figure) => screen.filter(({ seller }) => seller === id).map((row) => valueOf(row, figure)),
  );
}

/**
 * One area's figure on each day, with a series for each point.
 * @param {NonNullable<StudyTable["days"]>} days
 * @param {string[]} names
 * @param {Named[]} areas
 */
function byDay(days, names, areas) {
  const holder = html("div");
  const x = dateAxis(days.map(({ date }) => date));
  const heading = { id: "study-days", title: t("study.byDay"), x, pickerLabel: t("study.points") };
  const points = names.map((name, index) => ({ id: String(index), name }));
  /** @param {string} area */
  const show = (area) =>
    fill(
      holder,
      figureCard(heading, areaFigures(), points, (index, figure) =>
        days.map((day) => valueOf(areaAt(day.points?.[Number(index)], area), figure)),
      ),
    );
  show(areas[0].id);
  return [
    chooser({ id: "study-area", label: t("column.area"), value: areas[0].id }, areas, show),
    holder,
  ];
}

/**
 * @param {StudyTable} table
 * @param {(id: string) => string} areaName
 */
export function studyCharts(table, areaName) {
  const { points, screen, days } = table;
  const areas = [...new Set(points.flatMap((point) => Object.keys(point.areas ?? {})))]
    .map((id) => ({ id, name: areaName(id) }))
    .sort((a, b) => compareNames(a.name, b.name));
  if (areas.length === 0) return [];
  const names = pointNames(table, areaName);
  const x = pointAxis(table, names);
  const heading = {
    id: "study-areas",
    title: t("study.byArea"),
    x,
    pickerLabel: t("picker.label"),
  };
  /** @type {(id: string, figure: Figure) => number[]} */
  const valuesOf = (id, figure) => points.map((point) => valueOf(areaAt(point, id), figure));
  return [
    screen
      ? screenCard(screen, areas)
      : sideBySide(figureCard(heading, areaFigures(), areas, valuesOf), costCard(table, x)),
    ...(days ? byDay(days, names, areas) : []),
  ];
}
