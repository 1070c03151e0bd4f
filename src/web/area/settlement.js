// What an area receives and pays, for the day and for the month so far.

import { yuan } from "../text/format.js";
import { t } from "../text/translate.js";
import { card, hint } from "../ui/parts.js";
import { table } from "../ui/table.js";

/** @import { Statement } from "../replies.js" */
/** @typedef {{ label: string, fen: (statement: Statement) => number }} Item */

/**
 * Receipts are positive and payments negative, so that the items add up to the net amount.
 * @returns {Item[]}
 */
const items = () => [
  { label: t("settlement.energySold"), fen: ({ sales }) => sales.energy_fen },
  { label: t("settlement.certificatesSold"), fen: ({ sales }) => sales.certificates_fen },
  { label: t("settlement.contractsSold"), fen: ({ sales }) => sales.contracts_fen },
  { label: t("settlement.energyBought"), fen: ({ purchases }) => -purchases.energy_fen },
  {
    label: t("settlement.certificatesBought"),
    fen: ({ purchases }) => -purchases.certificates_fen,
  },
  { label: t("settlement.contractsBought"), fen: ({ purchases }) => -purchases.contracts_fen },
  { label: t("settlement.tariffs"), fen: ({ purchases }) => -purchases.tariff_fen },
  { label: t("settlement.penalty"), fen: ({ quota }) => -quota.penalty_fen },
];

/**
 * @param {Statement} day
 * @param {Statement} month
 */
export function settlementCard(day, month) {
  const title = t("settlement.title");
  const unit = t("unit.money");
  /** @type {import("../ui/table.js").Column<Item>[]} */
  const columns = [
    { heading: t("column.item"), cell: ({ label }) => label },
    { heading: t("settlement.day"), unit, cell: ({ fen }) => yuan(fen(day)) },
    { heading: t("settlement.month"), unit, cell: ({ fen }) => yuan(fen(month)) },
  ];
  const used = items().filter(({ fen }) => fen(day) !== 0 || fen(month) !== 0);
  /** @type {Item} */
  const net = { label: t("settlement.net"), fen: ({ net_fen }) => net_fen };
  const lostFen = day.out_of_pocket.total_fen;
  return card(
    { id: "settlement", title, note: t("settlement.note") },
    table(title, columns, used, [net]),
    lostFen > 0 && hint(t("settlement.outOfPocketNote", { amount: yuan(lostFen) })),
  );
}
