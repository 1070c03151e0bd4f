// A result that is not published: a day that awaits approval, or a correction that was only tried.

import { path, request } from "../api.js";
import { asJson, downloadButtons } from "../frame/downloads.js";
import { list } from "../frame/notices.js";
import { priceCards } from "../market/prices.js";
import { describeMarket } from "../market/model.js";
import { number, yuan } from "../text/format.js";
import { codeName, t } from "../text/translate.js";
import { html } from "../ui/dom.js";
import { badge, figures, notice, paragraph } from "../ui/parts.js";
import { table } from "../ui/table.js";
import { moneyFigures } from "./money.js";

/** @import { Draft } from "../replies.js" */
/** @import { Market } from "../market/model.js" */

/**
 * @param {NonNullable<Draft["changes"]>} changes
 * @param {Market} market
 */
function changesTable({ areas }, market) {
  const rows = Object.entries(areas).sort(
    (a, b) => Math.abs(b[1].net_fen) - Math.abs(a[1].net_fen),
  );
  /** @type {import("../ui/table.js").Column<(typeof rows)[number]>[]} */
  const columns = [
    { heading: t("column.area"), cell: ([id]) => market.areaName(id) },
    { heading: t("draft.netChange"), unit: t("unit.money"), cell: ([, by]) => yuan(by.net_fen) },
    {
      heading: t("draft.priceChange"),
      unit: t("unit.price"),
      cell: ([, by]) => number(by.energy_price, 2),
    },
  ];
  return html("div", { id: "changes" }, table(t("draft.changes"), columns, rows));
}

/** @param {Draft} draft */
export async function draftContent(draft) {
  if (draft.status !== "ready") return [notice("bad", t("draft.failed"), paragraph(draft.failure))];
  const url = path`v1/days/${draft.date}/draft`;
  const [prices, schedules] = await Promise.all([
    request(`${url}/prices`),
    request(`${url}/schedules`),
  ]);
  const market = describeMarket(prices, schedules);
  const { concerns, warnings, changes } = draft;
  const note = changes ? t("draft.costChange", { change: number(changes.cost) }) : undefined;
  const cost = { label: t("result.cost"), value: number(draft.cost), unit: t("unit.money"), note };
  const badges = concerns.map((code) => badge("bad", codeName("concern", code)));
  const name = `draft-${draft.date}`;
  return [
    badges.length + warnings.length > 0 &&
      notice(
        "warning",
        t("warnings.title"),
        badges.length > 0 && html("div", { id: "concerns", class: "row" }, ...badges),
        list(warnings.map((warning) => [warning])),
      ),
    figures([cost, ...moneyFigures(draft.totals)]),
    changes && changesTable(changes, market),
    ...priceCards(market, null),
    downloadButtons([
      asJson({ id: "draft", label: t("downloads.result"), url: `${url}/result`, name }),
    ]),
  ];
}
