// A forecast or a bid as the daemon would store it.

import { number } from "../text/format.js";
import { t } from "../text/translate.js";
import { html } from "../ui/dom.js";
import { COLOURS, SERIES_COLOURS } from "../ui/palette.js";
import { figures, hint } from "../ui/parts.js";
import { plot } from "../ui/plot.js";
import { addUp, energyMwh, expand, sum } from "../ui/series.js";
import { table } from "../ui/table.js";

/** @import { Bid, Forecast } from "../replies.js" */
/** @typedef {{ id: string, kind: string, mw: number[], prices: number[] }} OfferRow */

/**
 * @param {Forecast} forecast
 * @param {number} periodCount
 */
export function forecastPreview(forecast, periodCount) {
  const load = expand(forecast.load_mw, periodCount);
  const renewables = Object.entries(forecast.renewables_mw ?? {}).map(([name, mw], index) => ({
    name,
    values: expand(mw, periodCount),
    colour: SERIES_COLOURS[index % SERIES_COLOURS.length],
    shape: /** @type {const} */ ("line"),
  }));
  const renewableMw = addUp(
    renewables.map(({ values }) => values),
    periodCount,
  );
  const reserve = expand(forecast.reserve_mw ?? 0, periodCount);
  /** @type {import("../ui/plot.js").Series} */
  const reserveSeries = {
    name: t("use.reserve"),
    values: reserve,
    colour: COLOURS.muted,
    shape: "dashed",
  };
  const title = t("input.forecast");
  const chart = plot({ title, unit: "MW", decimals: 1 }, [
    { name: t("supply.load"), values: load, colour: COLOURS.ink, shape: "line" },
    ...renewables,
    ...(reserve.some(Boolean) ? [reserveSeries] : []),
  ]);
  return [
    figures([
      { label: t("supply.load"), value: number(energyMwh(load)), unit: "MWh" },
      { label: t("preview.peak"), value: number(Math.max(...load)), unit: "MW" },
      { label: t("supply.renewables"), value: number(energyMwh(renewableMw)), unit: "MWh" },
    ]),
    html("div", { class: "row spread" }, html("h3", {}, t("preview.title")), chart.toggle),
    chart.body,
  ];
}

/**
 * @param {number[]} values
 * @param {number} decimals
 */
function span(values, decimals) {
  const ends = [Math.min(...values), Math.max(...values)].map((end) => number(end, decimals));
  return [...new Set(ends)].join(" – ");
}

/**
 * @param {Bid} bid
 * @param {number} periodCount
 * @returns {OfferRow[]}
 */
function offerRows(bid, periodCount) {
  const units = (bid.units ?? []).map(({ id, min_mw = 0, max_mw, price = 0, steps }) => ({
    id,
    kind: t("preview.kindUnit"),
    mw: [min_mw, max_mw],
    prices: steps?.map((step) => step.price) ?? [price],
  }));
  const offers = /** @type {const} */ (["sell", "buy"]).flatMap((side) =>
    (bid[side] ?? []).map(({ id, mw, price, green }) => ({
      id,
      kind: t(green ? "preview.greenSell" : `preview.${side}`),
      mw: expand(mw, periodCount),
      prices: expand(price, periodCount),
    })),
  );
  const stores = (bid.storage ?? []).map(({ id, charge_mw, discharge_mw, price = 0 }) => ({
    id,
    kind: t("storage.title"),
    mw: [-charge_mw, discharge_mw],
    prices: [price],
  }));
  return [...units, ...offers, ...stores];
}

/**
 * @param {Bid} bid
 * @param {number} periodCount
 */
export function bidPreview(bid, periodCount) {
  const unit = t("unit.price");
  const capacityMw = sum((bid.units ?? []).map(({ max_mw }) => max_mw));
  const rows = offerRows(bid, periodCount);
  /** @type {import("../ui/table.js").Column<OfferRow>[]} */
  const columns = [
    { heading: t("column.id"), cell: (row) => row.id },
    { heading: t("column.kind"), text: true, cell: (row) => row.kind },
    { heading: t("column.power"), unit: "MW", cell: (row) => span(row.mw, 0) },
    { heading: t("column.price"), unit, cell: (row) => span(row.prices, 2) },
  ];
  return [
    figures([
      { label: t("preview.capacity"), value: number(capacityMw), unit: "MW" },
      { label: t("preview.renewablePrice"), value: number(bid.renewable_price ?? 0, 2), unit },
      { label: t("preview.certificateFloor"), value: number(bid.certificate_floor ?? 0, 2), unit },
    ]),
    rows.length > 0 ? table(t("input.bid"), columns, rows) : hint(t("preview.emptyBid")),
  ];
}
