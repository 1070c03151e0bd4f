// Prices over a range of days: each day's mean, and one area's days laid over each other.

import { path, request } from "../api.js";
import { downloadButtons } from "../frame/downloads.js";
import { rangeFields, shownRange } from "../frame/date_range.js";
import { routeButton } from "../frame/notices.js";
import { addDays, go } from "../route.js";
import { compareNames } from "../text/format.js";
import { t } from "../text/translate.js";
import { html } from "../ui/dom.js";
import { button, card, chooser, notice, paragraph, sideBySide } from "../ui/parts.js";
import { plot } from "../ui/plot.js";
import { mean, refine } from "../ui/series.js";
import { seriesPicker } from "../ui/series_picker.js";
import { dateAxis } from "../ui/x_axis.js";

/** @import { Prices } from "../replies.js" */
/** @typedef {"energy" | "certificate"} Kind */
/** @typedef {{ id: string, name: string }} Named */

const KINDS = /** @type {const} */ (["energy", "certificate"]);
const FIRST_IN_COLOUR = 4;

/**
 * An area's prices on a day; null if it had none.
 * @param {Prices} day
 * @param {string} id
 * @param {Kind} kind
 */
function pricesOf({ areas }, id, kind) {
  const area = Object.hasOwn(areas, id) ? areas[id] : null;
  return area && (kind === "energy" || area.sells_certificates) ? area[`${kind}_price`] : null;
}

/**
 * @param {"means" | "days"} subject
 * @param {Kind} kind
 * @param {Partial<import("../ui/plot.js").Axes>} axes
 */
function priceChart(subject, kind, axes) {
  const title = t(`history.${kind}`, { subject: t(`history.${subject}`) });
  const chart = plot({ title, unit: t("unit.price"), decimals: 2, spiky: true, ...axes });
  const element = card({ id: `${kind}-${subject}`, title, tools: [chart.toggle] }, chart.body);
  /** @param {import("../ui/plot.js").Series[]} list */
  const show = (list) => {
    element.hidden = list.length === 0;
    chart.show(list);
  };
  return { kind, element, show };
}

/**
 * @param {Prices[]} days
 * @param {Named[]} areas
 * @param {Named} chosen
 */
function dailyMeans(days, areas, chosen) {
  const x = dateAxis(days.map(({ date }) => date));
  const charts = KINDS.map((kind) => priceChart("means", kind, { x }));
  const suggested = [chosen, ...areas].slice(0, FIRST_IN_COLOUR).map(({ id }) => id);
  const picker = seriesPicker(t("picker.label"), areas, suggested, (series) => {
    for (const { kind, show } of charts) {
      const priced = areas.filter(({ id }) => days.some((day) => pricesOf(day, id, kind)));
      /** @param {Named} area */
      const means = ({ id }) => days.map((day) => mean(pricesOf(day, id, kind) ?? []));
      show(priced.map((area) => series(area, means(area))));
    }
  });
  return [picker, sideBySide(...charts.map(({ element }) => element))];
}

/**
 * @param {Prices[]} days
 * @param {Named} area
 */
function daysCompared(days, area) {
  const backdropName = t("history.otherDays");
  const charts = KINDS.map((kind) => priceChart("days", kind, { backdropName }));
  const named = days.map((day) => ({ id: day.date, name: day.date.slice(5), day }));
  const periodCount = Math.max(...days.map((day) => pricesOf(day, area.id, "energy")?.length ?? 0));
  const latest = named.slice(-3).map(({ id }) => id);
  const picker = seriesPicker(t("history.pickDays"), named, latest, (series) => {
    for (const { kind, show } of charts)
      show(
        named.flatMap((choice) => {
          const prices = pricesOf(choice.day, area.id, kind);
          return prices ? [series(choice, refine(prices, periodCount))] : [];
        }),
      );
  });
  return [picker, sideBySide(...charts.map(({ element }) => element))];
}

/** @param {string} now on the market's clock */
function lastMonth(now) {
  const to = addDays(`${now.slice(0, 7)}-01`, -1);
  return routeButton(t("history.lastMonth"), { from: `${to.slice(0, 7)}-01`, to });
}

/** @param {import("../views.js").Context} context */
export async function historyView({ day, route, identity }) {
  const range = shownRange(route, day.date);
  const { fields, chosen } = rangeFields(range);
  const show = button(t("history.show"), () => chosen() && go({ ...chosen() }), { id: "show" });
  const form = html("div", { class: "row" }, ...fields, show, lastMonth(day.now));
  const url = path`v1/prices?from=${range.from}&to=${range.to}`;
  /** @type {{ days: Prices[] }} */
  const { days } = await request(url);
  if (days.length === 0)
    return [form, notice("neutral", t("history.none"), paragraph(t("history.noneNext")))];
  const names = days.flatMap(({ areas }) => Object.entries(areas));
  const areas = [...new Map(names.map(([id, { name }]) => [id, { id, name }])).values()].sort(
    (a, b) => compareNames(a.name, b.name),
  );
  const area = areas.find(({ id }) => id === (route.area ?? identity.area)) ?? areas[0];
  const fileName = `prices-${range.from}-${range.to}.csv`;
  const files = [{ format: "CSV", url: `${url}&format=csv`, fileName }];
  const field = { id: "area-choice", label: t("history.compare"), value: area.id };
  return [
    html(
      "div",
      { class: "row spread" },
      form,
      downloadButtons([{ id: "prices", label: t("downloads.prices"), files }]),
    ),
    ...dailyMeans(days, areas, area),
    chooser(field, areas, (id) => go({ area: id })),
    ...daysCompared(days, area),
  ];
}
