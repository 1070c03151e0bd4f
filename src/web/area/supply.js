// What met an area's load in each period, and what each of its units did.

import { number, yuan } from "../text/format.js";
import { t } from "../text/translate.js";
import { COLOURS } from "../ui/palette.js";
import { button, card } from "../ui/parts.js";
import { plot } from "../ui/plot.js";
import { addUp, energyMwh, expand, mean, scale } from "../ui/series.js";
import { table } from "../ui/table.js";

/** @import { AreaDay } from "../replies.js" */
/** @import { Series } from "../ui/plot.js" */

/**
 * Sources stand above zero and other uses below, so that together they add up to the load.
 * @param {AreaDay} own
 * @returns {Series[]}
 */
function supplySeries(own) {
  const periodCount = own.energy_price.length;
  const lines = Object.values(own.lines);
  const stores = Object.values(own.storage ?? {});
  const greenIds = new Set(own.input.bid.sell?.filter(({ green }) => green).map(({ id }) => id));
  /** @param {boolean} green */
  const sold = (green) =>
    Object.entries(own.sell_mw)
      .filter(([id]) => greenIds.has(id) === green)
      .map(([, mw]) => mw);
  const imports = lines
    .filter(({ to }) => to === own.area)
    .map((line) => scale(line.flow_mw, 1 - line.loss));
  const exports = lines.filter(({ from }) => from === own.area).map((line) => line.flow_mw);
  const layers = /** @type {const} */ ([
    ["units", "above", Object.values(own.units).map(({ mw }) => mw)],
    ["offers", "above", sold(false)],
    ["green", "above", [own.renewable_mw, ...sold(true)]],
    ["discharge", "above", stores.map((store) => store.discharge_mw)],
    ["imports", "above", imports],
    ["shortage", "above", [own.lost_load_mw]],
    ["exports", "below", exports],
    ["charge", "below", stores.map((store) => store.charge_mw)],
    ["bought", "below", Object.values(own.buy_mw)],
    ["spill", "below", [own.spill_mw]],
  ]);
  const load = expand(own.input.forecast.load_mw, periodCount);
  return [
    ...layers
      .map(([kind, shape, parts]) => ({
        name: t(`supply.${kind}`),
        colour: COLOURS[kind],
        shape,
        values: scale(addUp([...parts], periodCount), shape === "above" ? 1 : -1),
      }))
      .filter(({ values }) => values.some((mw) => mw !== 0)),
    { name: t("supply.load"), colour: COLOURS.ink, shape: "line", values: load },
  ];
}

/** @param {AreaDay} own */
export function supplyCard(own) {
  const title = t("supply.title");
  const { body, toggle } = plot({ title, unit: "MW", decimals: 1 }, supplySeries(own));
  return card({ id: "supply", title, note: t("supply.note"), tools: [toggle] }, body);
}

/**
 * @param {AreaDay} own
 * @param {(unit: string) => void} askWhy
 */
export function unitsCard(own, askWhy) {
  const losses = new Map(Object.entries(own.settlement.out_of_pocket.units));
  const units = Object.entries(own.units)
    .map(([id, { on, mw }]) => ({ id, mw, hours: mean(on) * 24, mwh: energyMwh(mw) }))
    .sort((a, b) => b.mwh - a.mwh);
  if (units.length === 0) return null;
  /** @type {import("../ui/table.js").Column<(typeof units)[number]>[]} */
  const columns = [
    {
      heading: t("preview.kindUnit"),
      cell: ({ id }) => button(id, () => askWhy(id), { class: "link" }),
    },
    { heading: t("column.running"), unit: t("unit.hours"), cell: (unit) => number(unit.hours, 2) },
    { heading: t("column.peak"), unit: "MW", cell: (unit) => number(Math.max(...unit.mw)) },
    { heading: t("column.energy"), unit: "MWh", cell: (unit) => number(unit.mwh) },
    {
      heading: t("settlement.outOfPocket"),
      unit: t("unit.money"),
      cell: (unit) => yuan(losses.get(unit.id)?.amount_fen ?? 0),
    },
  ];
  const title = t("units.title");
  const note = t("units.note", {
    running: units.filter(({ hours }) => hours > 0).length,
    count: units.length,
  });
  return card({ id: "units", title, note }, table(title, columns, units));
}
