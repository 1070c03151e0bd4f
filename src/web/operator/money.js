// Where the money of a day or a month goes.

import { compareNames, number, yuan } from "../text/format.js";
import { t } from "../text/translate.js";
import { card } from "../ui/parts.js";
import { sum } from "../ui/series.js";
import { table } from "../ui/table.js";

/** @import { Settlement } from "../replies.js" */

/**
 * @param {Settlement["totals"]} totals
 * @returns {(import("../ui/parts.js").Figure | false)[]}
 */
export function moneyFigures(totals) {
  /** @param {"payments" | "tariffs" | "penalties" | "congestion_rent"} item */
  const figure = (item) => {
    const fen = totals[`${item}_fen`];
    const [label, note] = [t(`money.${item}`), t(`money.${item}Note`)];
    return fen !== undefined && { label, value: number(fen / 100), unit: t("unit.money"), note };
  };
  return [figure("payments"), figure("tariffs"), figure("penalties"), figure("congestion_rent")];
}

/**
 * A table of amounts with their sums, without the columns that no row has.
 * @template Item
 * @param {{ id: string, title: string, note: string, first: string }} heading
 * @param {{ name: string, item: Item }[]} rows
 * @param {[string, (item: Item) => number | undefined][]} amounts each column's heading and fen
 */
function moneyCard(heading, rows, amounts) {
  const shown = amounts.filter(([, fen]) => rows.some(({ item }) => fen(item) !== undefined));
  const each = rows
    .map(({ name, item }) => ({ name, items: [item] }))
    .sort((a, b) => compareNames(a.name, b.name));
  const total = { name: t("money.total"), items: rows.map(({ item }) => item) };
  /** @type {import("../ui/table.js").Column<typeof total>[]} */
  const columns = [
    { heading: heading.first, cell: ({ name }) => name },
    ...shown.map(([title, fen]) => ({
      heading: title,
      unit: t("unit.money"),
      cell: (/** @type {typeof total} */ { items }) => yuan(sum(items.map((one) => fen(one) ?? 0))),
    })),
  ];
  return rows.length > 0 && card(heading, table(heading.title, columns, each, [total]));
}

/**
 * @param {Settlement} settlement
 * @param {(id: string) => string} areaName
 */
export const areaMoneyCard = ({ areas }, areaName) =>
  moneyCard(
    {
      id: "area-money",
      title: t("money.areas"),
      note: t("money.areasNote"),
      first: t("column.area"),
    },
    Object.entries(areas).map(([id, item]) => ({ name: areaName(id), item })),
    [
      [t("money.received"), (area) => area.received_fen],
      [t("money.paid"), (area) => area.paid_fen],
      [t("settlement.net"), (area) => area.net_fen],
      [t("settlement.due"), (area) => area.due_fen],
      [t("settlement.outOfPocket"), (area) => area.out_of_pocket.total_fen],
    ],
  );

/** @param {Settlement} settlement */
export const lineMoneyCard = ({ lines }) =>
  moneyCard(
    {
      id: "line-money",
      title: t("money.lines"),
      note: t("money.linesNote"),
      first: t("column.line"),
    },
    Object.entries(lines).map(([name, item]) => ({ name, item })),
    [
      [t("money.energy"), (line) => line.energy_fen],
      [t("quota.certificates"), (line) => line.certificates_fen],
      [t("flow.contract"), (line) => line.contracts_fen],
      [t("money.tariffs"), (line) => line.tariff_fen],
      [t("money.congestion_rent"), (line) => line.congestion_rent_fen],
      [t("money.corridorRent"), (line) => line.corridor_rent_fen || undefined],
    ],
  );
