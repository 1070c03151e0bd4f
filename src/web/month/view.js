// The month of the day on show: its money, its contracts and meter readings, and closing it.

import { path, post, request } from "../api.js";
import { asJson, asSpreadsheet, downloadsCard } from "../frame/downloads.js";
import { failureNotice } from "../frame/notices.js";
import { fetchAreaNames } from "../market/model.js";
import { askWithReason } from "../operator/intervention.js";
import { areaMoneyCard, lineMoneyCard, moneyFigures } from "../operator/money.js";
import { compareNames, longMonth, marketTime, number, yuan } from "../text/format.js";
import { t } from "../text/translate.js";
import { fill, html } from "../ui/dom.js";
import { button, card, figures, notice, paragraph, sideBySide } from "../ui/parts.js";
import { table } from "../ui/table.js";
import { bulkCard } from "./bulk.js";

/** @import { Month, MonthSettlement } from "../replies.js" */
/** @import { Context } from "../views.js" */

/** @param {MonthSettlement} settlement */
function deliveriesCard({ contracts = {} }) {
  const rows = Object.entries(contracts).sort((a, b) => compareNames(a[0], b[0]));
  const title = t("contracts.title");
  /** @type {import("../ui/table.js").Column<(typeof rows)[number]>[]} */
  const columns = [
    { heading: t("flow.contract"), cell: ([id]) => id },
    { heading: t("column.line"), text: true, cell: ([, { line }]) => line },
    .../** @type {const} */ (["energy", "delivered", "undelivered"]).map((part) => ({
      heading: t(`month.${part}`),
      unit: "MWh",
      cell: (/** @type {(typeof rows)[number]} */ [, row]) => number(row[`${part}_mwh`], 1),
    })),
  ];
  const heading = { id: "deliveries", title, note: t("month.deliveriesNote") };
  return rows.length > 0 && card(heading, table(title, columns, rows));
}

/** @param {MonthSettlement} settlement */
function adjustmentsCard({ adjustments = [] }) {
  const title = t("settlement.adjustments");
  /** @type {import("../ui/table.js").Column<(typeof adjustments)[number]>[]} */
  const columns = [
    { heading: t("day.delivery"), cell: ({ date }) => date },
    { heading: t("act.reason"), text: true, cell: ({ reason }) => reason },
    {
      heading: t("month.paymentsChange"),
      unit: t("unit.money"),
      cell: ({ totals }) => yuan(totals.payments_fen),
    },
  ];
  return (
    adjustments.length > 0 && card({ id: "adjustments", title }, table(title, columns, adjustments))
  );
}

/**
 * @param {MonthSettlement} settlement
 * @param {(id: string) => string} areaName
 */
const statementCards = (settlement, areaName) => [
  figures(moneyFigures(settlement.totals)),
  areaMoneyCard(settlement, areaName),
  deliveriesCard(settlement),
  adjustmentsCard(settlement),
  lineMoneyCard(settlement),
];

/**
 * Closing cannot be undone, so the operator first sees the statements as they would stand.
 * @param {Context} context
 * @param {string} month
 * @param {(final: MonthSettlement) => void} showFinal
 */
function closingNotice({ reload }, month, showFinal) {
  const url = path`v1/months/${month}/close`;
  const holder = html("div");
  const wording = { title: t("month.question", { month }), confirm: t("month.close") };
  const close = () =>
    askWithReason({ ...wording, dangerous: true }, [paragraph(t("month.effect"))], (reason) =>
      post(url, { reason }).then(reload),
    );
  async function preview() {
    try {
      showFinal(await post(`${url}?dry_run=true`, { reason: t("month.preview") }));
      const onward = button(wording.confirm, close, { id: "close-month", class: "primary" });
      fill(holder, notice("busy", t("month.previewed"), onward));
    } catch (error) {
      fill(holder, failureNotice(error));
    }
  }
  const first = button(t("month.preview"), preview, { id: "preview-month", class: "primary" });
  fill(holder, notice("warning", t("month.over"), paragraph(t("month.overNext")), first));
  return holder;
}

/**
 * @param {Context} context
 * @param {Month} state
 * @param {(final: MonthSettlement) => void} showFinal
 */
function stateNotice(context, { month, closed_at: closedAt, reason }, showFinal) {
  const { now, timezone } = context.day;
  if (closedAt)
    return notice(
      "good",
      t("month.closed", { time: marketTime(closedAt, timezone) }),
      paragraph(reason),
    );
  const closable = context.identity.role === "operator" && now.slice(0, 7) > month;
  return closable ? closingNotice(context, month, showFinal) : notice("neutral", t("month.open"));
}

/**
 * @param {string} month
 * @param {boolean} closed
 */
function downloads(month, closed) {
  /** @param {"statements" | "settlement" | "proof"} id */
  const file = (id) => ({
    id,
    label: t(`downloads.${id}`),
    url: path`v1/months/${month}/${id}`,
    name: `${id}-${month}`,
  });
  const proof = closed ? [asJson(file("proof"))] : [];
  return downloadsCard([asSpreadsheet(file("statements")), asJson(file("settlement")), ...proof]);
}

/** @param {Context} context */
export async function monthView(context) {
  const month = context.day.date.slice(0, 7);
  /** @type {[Month, (id: string) => string]} */
  const [state, areaName] = await Promise.all([
    request(path`v1/months/${month}`),
    fetchAreaNames(context.day),
  ]);
  const heading = html("h2", {}, longMonth(month));
  const uploads =
    context.identity.role === "operator" &&
    sideBySide(bulkCard("contracts", month), bulkCard("deliveries", month));
  if (state.days.length === 0) return [heading, notice("neutral", t("month.empty")), uploads];
  const statements = html("div", { class: "stack" });
  /** @param {MonthSettlement} shown */
  const show = (shown) => fill(statements, ...statementCards(shown, areaName));
  show(await request(path`v1/months/${month}/settlement`));
  const files = downloads(month, state.status === "closed");
  return [heading, stateNotice(context, state, show), statements, uploads, files];
}
