// The day's prices, by period and by area.

import { number } from "../text/format.js";
import { t } from "../text/translate.js";
import { card, sideBySide } from "../ui/parts.js";
import { plot } from "../ui/plot.js";
import { seriesPicker } from "../ui/series_picker.js";
import { mean } from "../ui/series.js";
import { table } from "../ui/table.js";
import { largestTraders } from "./model.js";

/** @import { Area, Market } from "./model.js" */

/**
 * @param {"energy" | "certificate"} kind
 * @param {Market} market
 */
function priceCard(kind, { pricing }) {
  const note = `${t(`prices.${kind}Note`)} · ${t(`pricing.${pricing}`)}`;
  const title = t(`prices.${kind}`);
  const { body, toggle, show } = plot({ title, unit: t("unit.price"), decimals: 2, spiky: true });
  const heading = { id: `${kind}-prices`, title, note, tools: [toggle] };
  return { element: card(heading, body), show };
}

/**
 * @param {Market} market
 * @param {string | null} ownArea
 */
export function priceCards(market, ownArea) {
  const { areas } = market;
  const sellers = areas.filter((area) => area.sells_certificates);
  const energy = priceCard("energy", market);
  const certificate = priceCard("certificate", market);
  const own = areas.filter(({ id }) => id === ownArea).map(({ id }) => id);
  const picker = seriesPicker(
    t("picker.label"),
    areas,
    [...own, ...largestTraders(market)],
    (series) => {
      energy.show(areas.map((area) => series(area, area.energy_price)));
      certificate.show(sellers.map((area) => series(area, area.certificate_price)));
    },
  );
  return [picker, sideBySide(energy.element, sellers.length > 0 && certificate.element)];
}

/** @param {Market} market */
export function areasCard({ areas }) {
  const unit = t("unit.price");
  /** @type {import("../ui/table.js").Column<Area>[]} */
  const columns = [
    { heading: t("column.area"), cell: (area) => area.name },
    { heading: t("column.energyPrice"), unit, cell: (area) => number(mean(area.energy_price), 2) },
    {
      heading: t("column.highestPrice"),
      unit,
      cell: (area) => number(Math.max(...area.energy_price), 2),
    },
    {
      heading: t("column.certificatePrice"),
      unit,
      cell: (area) => (area.sells_certificates ? number(mean(area.certificate_price), 2) : "–"),
    },
    { heading: t("column.sent"), unit: "MWh", cell: (area) => number(area.sentMwh) },
    { heading: t("column.received"), unit: "MWh", cell: (area) => number(area.receivedMwh) },
  ];
  if (areas.some((area) => area.reserve_price))
    columns.splice(-2, 0, {
      heading: t("column.reservePrice"),
      unit,
      cell: (area) => number(area.reserve_price && mean(area.reserve_price), 2),
    });
  const title = t("areas.title");
  return card({ id: "areas", title, note: t("areas.note") }, table(title, columns, areas));
}
