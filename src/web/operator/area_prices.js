// Each area's two sets of prices, what it forgoes at the hull prices, and its reserve.

import { number } from "../text/format.js";
import { t } from "../text/translate.js";
import { card } from "../ui/parts.js";
import { energyMwh, mean } from "../ui/series.js";
import { table } from "../ui/table.js";

/** @import { Area, Market } from "../market/model.js" */
/** @import { AreaOutcome, Result } from "../replies.js" */
/** @typedef {{ heading: string, unit: string, value: (area: AreaOutcome) => number | null | undefined }} Item */

/**
 * @param {Result} result
 * @param {Market} market
 */
export function areaPricesCard({ areas }, market) {
  const price = t("unit.price");
  /** @type {Item[]} */
  const reserve = [
    { heading: t("prices.reserve"), unit: price, value: (area) => mean(area.reserve_price ?? []) },
    {
      heading: t("reserve.lacking"),
      unit: "MWh",
      value: (area) => energyMwh(area.reserve_short_mw ?? []),
    },
  ];
  /** @type {Item[]} */
  const hull = [
    { heading: t("why.hull"), unit: price, value: (area) => mean(area.hull_energy_price ?? []) },
    {
      heading: t("why.shadow"),
      unit: price,
      value: (area) => mean(area.shadow_energy_price ?? []),
    },
    {
      heading: t("area.lostOpportunity"),
      unit: t("unit.money"),
      value: (area) => area.lost_opportunity,
    },
  ];
  const outcomes = Object.values(areas);
  const items = [
    ...(outcomes.some((area) => area.hull_energy_price) ? hull : []),
    ...(outcomes.some((area) => reserve.some(({ value }) => value(area))) ? reserve : []),
  ];
  /** @type {import("../ui/table.js").Column<Area>[]} */
  const columns = [
    { heading: t("column.area"), cell: ({ name }) => name },
    ...items.map(({ heading, unit, value }) => ({
      heading,
      unit,
      cell: (/** @type {Area} */ { id }) => number(value(areas[id]), 2),
    })),
  ];
  const heading = { id: "area-prices", title: t("result.areas"), note: t("result.areasNote") };
  return items.length > 0 && card(heading, table(heading.title, columns, market.areas));
}
