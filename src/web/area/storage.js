// What an area's stores did.

import { compareNames, number, yuan } from "../text/format.js";
import { t } from "../text/translate.js";
import { COLOURS, SERIES_COLOURS } from "../ui/palette.js";
import { card } from "../ui/parts.js";
import { plot } from "../ui/plot.js";
import { energyMwh } from "../ui/series.js";
import { table } from "../ui/table.js";

/** @import { AreaDay } from "../replies.js" */

/**
 * Each store, with its level at the end of each period.
 * @param {AreaDay} own
 */
function storesOf({ input, storage = {} }) {
  return (input.bid.storage ?? [])
    .map(({ id, efficiency = 1, initial_mwh: initialMwh = 0, energy_mwh: capacityMwh }) => {
      const { charge_mw: charge, discharge_mw: discharge } = storage[id];
      const hours = 24 / charge.length;
      let level = initialMwh;
      const levels = charge.map((mw, p) => (level += (efficiency * mw - discharge[p]) * hours));
      return { id, capacityMwh, initialMwh, levels, charge, discharge };
    })
    .sort((a, b) => b.capacityMwh - a.capacityMwh || compareNames(a.id, b.id));
}

/** @param {AreaDay} own */
export function storageCard(own) {
  const stores = storesOf(own);
  if (stores.length === 0) return null;
  const title = t("storage.title");
  const unit = "MWh";
  const chart = plot(
    { title, unit, decimals: 1 },
    stores.map(({ id, levels }, index) => ({
      name: id,
      values: levels,
      colour: SERIES_COLOURS[index] ?? COLOURS.backdrop,
      shape: "above",
    })),
  );
  /** @type {import("../ui/table.js").Column<(typeof stores)[number]>[]} */
  const columns = [
    { heading: t("column.id"), cell: ({ id }) => id },
    { heading: t("storage.capacity"), unit, cell: ({ capacityMwh }) => number(capacityMwh) },
    { heading: t("storage.start"), unit, cell: ({ initialMwh }) => number(initialMwh) },
    { heading: t("supply.charge"), unit, cell: ({ charge }) => number(energyMwh(charge)) },
    { heading: t("supply.discharge"), unit, cell: ({ discharge }) => number(energyMwh(discharge)) },
    { heading: t("storage.end"), unit, cell: ({ levels }) => number(levels.at(-1)) },
    {
      heading: t("storage.earned"),
      unit: t("unit.money"),
      cell: ({ id }) => yuan(own.settlement.storage?.[id].earned_fen ?? 0),
    },
  ];
  const heading = { id: "storage", title, note: t("storage.note"), tools: [chart.toggle] };
  return card(heading, chart.body, table(title, columns, stores));
}
