// An area's prices, and what sets the one that the reader asks about.

import { request } from "../api.js";
import { failureNotice, list } from "../frame/notices.js";
import { number, periodSpan } from "../text/format.js";
import { codeName, t } from "../text/translate.js";
import { fill, html } from "../ui/dom.js";
import { COLOURS, SERIES_COLOURS } from "../ui/palette.js";
import { button, card, chooser, hint, notice, paragraph, sideBySide } from "../ui/parts.js";
import { plot } from "../ui/plot.js";
import { table } from "../ui/table.js";

/** @import { AreaDay, PriceReason, PriceReasons, PriceTerm } from "../replies.js" */
/** @import { Market } from "../market/model.js" */
/** @typedef {"energy" | "certificate" | "reserve"} Kind */
/** @typedef {{ label: string, working: string, amount: number }} Row */

/**
 * The published prices, with the day's other set beside them.
 * @param {AreaDay} own
 * @param {Market} market
 * @param {Kind} kind
 * @returns {import("../ui/plot.js").Series[]}
 */
function priceSeries(own, { pricing }, kind) {
  const name = kind === "reserve" ? t("prices.reserve") : t(`why.published_${pricing}`);
  const values = own[`${kind}_price`] ?? [];
  const set = pricing === "convex_hull" ? "shadow" : "hull";
  const other = kind === "reserve" ? null : own[`${set}_${kind}_price`];
  /** @type {import("../ui/plot.js").Series[]} */
  const series = [{ name, values, colour: SERIES_COLOURS[0], shape: "line" }];
  if (other)
    series.push({ name: t(`why.${set}`), values: other, colour: COLOURS.muted, shape: "dashed" });
  return series;
}

/**
 * A start's cost brings a term for every period that the unit runs, so like terms are added up.
 * @param {PriceReason} reason
 * @param {Market} market
 * @param {number} periodCount
 * @returns {Row[]}
 */
function termRows({ terms, period: asked }, market, periodCount) {
  const groups = /** @type {Map<string, PriceTerm[]>} */ (new Map());
  for (const term of terms) {
    const key = JSON.stringify([term.code, term.id, term.area]);
    groups.set(key, [...(groups.get(key) ?? []), term]);
  }
  return [...groups.values()].map((group) => {
    const { code, id = "", area = "", period = asked, factor = 1, value } = group[0];
    const name = codeName("term", code, { id, area: market.areaName(area) });
    const amount = group.reduce((total, term) => total + term.amount, 0);
    if (group.length > 1)
      return { label: t("why.overPeriods", { name, count: group.length }), working: "", amount };
    const when = periodSpan(period - 1, periodCount);
    return {
      label: period === asked ? name : t("why.inPeriod", { name, when }),
      working:
        factor === 1 || value === undefined
          ? ""
          : `${number(factor, Number.isInteger(factor) ? 0 : 4)} × ${number(value, 2)}`,
      amount,
    };
  });
}

/**
 * @param {PriceReason} reason
 * @param {Market} market
 * @param {number} periodCount
 */
function explanation(reason, market, periodCount) {
  const { price, cause, id = "", price_limit: limit } = reason;
  const rows = termRows(reason, market, periodCount);
  if (limit !== undefined) {
    const amount = rows.reduce((rest, row) => rest - row.amount, limit);
    rows.push({ label: t("why.heldAtLimit", { limit: number(limit) }), working: "", amount });
  }
  /** @type {import("../ui/table.js").Column<Row>[]} */
  const columns = [
    { heading: t("column.item"), cell: (row) => row.label },
    { heading: t("why.working"), cell: (row) => row.working },
    { heading: t("why.amount"), unit: t("unit.price"), cell: (row) => number(row.amount, 2) },
  ];
  if (!rows.some(({ working }) => working)) columns.splice(1, 1);
  const total = { label: t("column.price"), working: "", amount: price };
  const limits = reason.limits.map(({ code, id: name, area = "" }) => [
    codeName("limit", code, { id: name, area: market.areaName(area) }),
  ]);
  return [
    paragraph(html("strong", {}, codeName("cause", cause, { id }))),
    table(t("why.title"), columns, rows, [total]),
    reason.least_of_range && rows.length > 0 && hint(t("why.leastOfRange")),
    limits.length > 0 && html("div", {}, html("h3", {}, t("why.limits")), list(limits)),
    limits.length > 0 && market.pricing === "convex_hull" && hint(t("why.hullLimits")),
  ];
}

/**
 * @param {AreaDay} own
 * @param {Market} market
 */
function kindsOf(own, market) {
  const sells = market.areas.some(
    ({ id, sells_certificates }) => id === own.area && sells_certificates,
  );
  const kinds = ["energy", sells && "certificate", own.reserve_price?.some(Boolean) && "reserve"];
  return /** @type {Kind[]} */ (kinds.filter(Boolean));
}

/**
 * Explanations take the daemon a while, so they are fetched on the first question, and once.
 * @param {string} url
 * @param {(reasons: PriceReasons) => import("../ui/dom.js").Child[]} draw
 */
function answerer(url, draw) {
  const element = html("div", { id: "price-reason", class: "stack", "aria-live": "polite" });
  /** @type {Promise<PriceReasons> | null} */
  let reasons = null;
  async function ask() {
    if (!reasons) fill(element, notice("busy", t("why.working_out")));
    reasons ??= request(url);
    try {
      fill(element, ...draw(await reasons));
    } catch (error) {
      reasons = null;
      fill(element, failureNotice(error));
    }
  }
  fill(element, button(t("why.ask"), ask, { id: "why-price", class: "primary" }));
  return { element, ask, refresh: () => reasons && ask() };
}

/**
 * @param {AreaDay} own
 * @param {Market} market
 * @param {string} url of the explanations
 */
export function priceCards(own, market, url) {
  const count = own.energy_price.length;
  const kinds = kindsOf(own, market);
  let kind = kinds[0];
  let period = own.energy_price.indexOf(Math.max(...own.energy_price));
  const answer = answerer(url, (reasons) => {
    const reason = reasons[`${kind}_price`][period];
    return reason ? explanation(reason, market, count) : [hint(t("cause.unexplained"))];
  });
  /** @param {number | string} chosen */
  function askAbout(chosen) {
    period = Number(chosen);
    periodChoice.getElementsByTagName("select")[0].selectedIndex = period;
    answer.ask();
  }
  const periodChoice = chooser(
    { id: "period-choice", label: t("axis.period"), value: String(period) },
    own.energy_price.map((_, row) => ({ id: String(row), name: periodSpan(row, count) })),
    askAbout,
  );
  const title = t("why.prices");
  const axes = { title, unit: t("unit.price"), decimals: 2, spiky: true, onPick: askAbout };
  const chart = plot(axes, priceSeries(own, market, kind));
  const kindChoice = chooser(
    { id: "price-choice", label: t("column.kind"), value: kind },
    kinds.map((id) => ({ id, name: t(`prices.${id}`) })),
    (id) => {
      kind = /** @type {Kind} */ (id);
      chart.show(priceSeries(own, market, kind));
      answer.refresh();
    },
  );
  const heading = { id: "own-prices", title, note: t("why.pricesNote"), tools: [chart.toggle] };
  return sideBySide(
    card(heading, kinds.length > 1 && kindChoice, chart.body),
    card({ id: "why", title: t("why.title") }, periodChoice, answer.element),
  );
}
