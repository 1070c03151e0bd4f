// How far each of an area's monthly contracts has come.

import { compareNames, number, percent } from "../text/format.js";
import { t } from "../text/translate.js";
import { COLOURS } from "../ui/palette.js";
import { card, hint, meter } from "../ui/parts.js";
import { energyMwh } from "../ui/series.js";
import { table } from "../ui/table.js";

/** @import { AreaDay, ContractDay } from "../replies.js" */
/** @typedef {ContractDay & { id: string }} Contract */

/** @param {Contract} contract */
function progressMeter({ terms, progress }) {
  const before = terms.energy_mwh > 0 ? (terms.delivered_mwh ?? 0) / terms.energy_mwh : progress;
  const parts = [
    { fraction: before, colour: COLOURS.contract },
    { fraction: progress - before, colour: COLOURS.imports },
  ];
  return meter(parts, percent(progress));
}

/**
 * @param {AreaDay} own
 * @param {import("../market/model.js").Market} market
 */
export function contractsCard(own, market) {
  const heading = { id: "contracts", title: t("contracts.title") };
  const routes = new Map(market.lines.map(({ id, route }) => [id, route]));
  const contracts = Object.entries(own.contracts)
    .map(([id, contract]) => ({ ...contract, id }))
    .sort((a, b) => compareNames(a.id, b.id));
  if (contracts.length === 0) return card(heading, hint(t("contracts.none")));
  const unit = "MWh";
  /** @type {import("../ui/table.js").Column<Contract>[]} */
  const columns = [
    { heading: t("flow.contract"), cell: ({ id }) => id },
    { heading: t("column.progress"), cell: progressMeter },
    { heading: t("column.route"), text: true, cell: ({ terms }) => routes.get(terms.line) },
    { heading: t("column.contracted"), unit, cell: ({ terms }) => number(terms.energy_mwh) },
    { heading: t("column.before"), unit, cell: ({ terms }) => number(terms.delivered_mwh ?? 0) },
    { heading: t("column.scheduled"), unit, cell: ({ mw }) => number(energyMwh(mw)) },
    { heading: t("column.cut"), unit, cell: ({ cut_mwh }) => number(cut_mwh) },
  ];
  return card({ ...heading, note: t("contracts.note") }, table(heading.title, columns, contracts));
}
