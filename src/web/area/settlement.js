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
 * Corrections of closed months, which this month pays for.
 * @param {import("../replies.js").MonthStatement} month
 */
function adjustments({ adjustments: rows = [], net_fen: netFen, due_fen: dueFen = netFen }) {
  if (rows.length === 0) return null;
  const due = { date: t("settlement.due"), reason: "", net_fen: dueFen };
  /** @type {import("../ui/table.js").Column<typeof due>[]} */
  const columns = [
    { heading: t("settlement.adjustments"), cell: ({ date }) => date },
    { heading: t("act.reason"), text: true, cell: ({ reason }) => reason },
    { heading: t("why.amount"), unit: t("unit.money"), cell: (row) => yuan(row.net_fen) },
  ];
  return table(t("settlement.adjustments"), columns, rows, [due]);
}

/**
 * @param {Statement} day
 * @param {import("../replies.js").MonthStatement} month
 */
export function settlementCard(day, month) {
  const title = t("settlement.title");
  const unit = t("unit.money");
  /** @type {import("../ui/table.js").Column<Item>[]} */
  const columns = [
    { heading: t("column.item"), cell: ({ label }) => label },
    { heading: t("settlement.day"), unit, cell: ({ fen }) => yuan(fen(day)) },
    {
      heading: t(month.closed ? "settlement.closedMonth" : "settlement.month"),
      unit,
      cell: ({ fen }) => yuan(fen(month)),
    },
  ];
  const used = items().filter(({ fen }) => fen(day) !== 0 || fen(month) !== 0);
  /** @type {Item} */
  const net = { label: t("settlement.net"), fen: ({ net_fen }) => net_fen };
  const rentFen = day.purchases.congestion_rent_fen ?? 0;
  const lostFen = day.out_of_pocket.total_fen;
  return card(
    { id: "settlement", title, note: t("settlement.note") },
    table(title, columns, used, [net]),
    adjustments(month),
    rentFen > 0 && hint(t("settlement.rentNote", { amount: yuan(rentFen) })),
    lostFen > 0 && hint(t("settlement.outOfPocketNote", { amount: yuan(lostFen) })),
  );
}
