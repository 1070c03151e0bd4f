// The operator's view: before publication the gate and the submissions; afterwards the day's
// money, corrections, and how the clearing went.

import { path, request } from "../api.js";
import { asJson, asSpreadsheet, downloadsCard } from "../frame/downloads.js";
import { correctionNotice, list, warningsNotice } from "../frame/notices.js";
import { fetchMarket } from "../market/model.js";
import { gapPercent, number } from "../text/format.js";
import { codeName, t } from "../text/translate.js";
import { html } from "../ui/dom.js";
import { badge, card, figures, hint, notice, paragraph, sideBySide } from "../ui/parts.js";
import { sum } from "../ui/series.js";
import { convergenceCards } from "./convergence.js";
import { correctionCard } from "./correction.js";
import { draftContent } from "./draft.js";
import { gateCard } from "./gate.js";
import { areaMoneyCard, lineMoneyCard, moneyFigures } from "./money.js";
import { areaPricesCard } from "./area_prices.js";
import { submissionsCard } from "./submissions.js";

/** @import { DayStatus, Inputs, Result, Settlement } from "../replies.js" */
/** @import { Context } from "../views.js" */

/** @param {Result} result */
function proofFigures({ cost, lower_bound, hull_bound, gap, regret, game, method, areas }) {
  const unit = t("unit.money");
  const lost = sum(Object.values(areas).map((area) => area.lost_opportunity ?? 0));
  return figures([
    {
      label: t("result.cost"),
      value: number(cost),
      unit,
      note: t("result.bound", { bound: number(lower_bound) }),
    },
    {
      label: t("market.gap"),
      value: gap === null ? "–" : gapPercent(gap),
      note: codeName("method", method),
    },
    typeof hull_bound === "number" && {
      label: t("area.lostOpportunity"),
      value: number(lost),
      unit,
      note: t("result.hullBound", { bound: number(hull_bound) }),
    },
    { label: t("result.regret"), value: number(regret, 2), unit, note: t("result.regretNote") },
    game.rounds > 0 && {
      label: t("game.rounds"),
      value: number(game.rounds),
      note: t(game.converged ? "game.converged" : "game.notConverged"),
    },
    game.rounds > 0 && {
      label: t("game.imbalance"),
      value: number(game.imbalance_mwh, 1),
      unit: "MWh",
      note: t("game.ofTraded", { mwh: number(game.traded_mwh) }),
    },
  ]);
}

/** @param {Result} result */
function warningsCard({ warnings, warning_details: details }) {
  const items = warnings.map((message, index) => [
    badge("warning", codeName("warning", details[index].code)),
    ` ${message}`,
  ]);
  const heading = { id: "warnings", title: t("warnings.title") };
  return card(heading, items.length > 0 ? list(items) : hint(t("warnings.none")));
}

/** @param {DayStatus} day */
function pendingCorrection({ correction }) {
  if (!correction) return null;
  const { status, revision, reason } = correction;
  const title = t(`correction.${status}`, { revision });
  return notice(status === "failed" ? "bad" : "busy", title, paragraph(reason));
}

/**
 * @param {Context} context
 * @param {import("../replies.js").Publication} publication
 */
async function outcome(context, publication) {
  const { day, identity } = context;
  /** @param {"result" | "case" | "settlement" | "statements" | "dispatch"} id */
  const file = (id) => ({
    id,
    label: t(`downloads.${id}`),
    url: path`v1/days/${day.date}/${id}?revision=${publication.revision}`,
    name: `${id}-${day.date}`,
  });
  /** @type {[Result, Settlement, import("../market/model.js").Market]} */
  const [result, settlement, market] = await Promise.all([
    request(file("result").url),
    request(file("settlement").url),
    fetchMarket(day),
  ]);
  const correctable = identity.role === "operator" && day.correction?.status !== "clearing";
  return [
    correctionNotice(publication),
    pendingCorrection(day),
    html("h2", {}, `${t("money.title")} · ${t(`pricing.${market.pricing}`)}`),
    figures(moneyFigures(settlement.totals)),
    sideBySide(areaMoneyCard(settlement, market.areaName), areaPricesCard(result, market)),
    lineMoneyCard(settlement),
    warningsCard(result),
    correctable && correctionCard(context, market),
    downloadsCard([
      asSpreadsheet(file("statements")),
      asSpreadsheet(file("dispatch")),
      ...[file("result"), file("case"), file("settlement")].map(asJson),
    ]),
    html("h2", {}, t("result.title")),
    proofFigures(result),
    ...convergenceCards(result, market),
  ];
}

/** @param {Context} context */
export async function operatorView(context) {
  const { date, status, publication } = context.day;
  /** @type {[Inputs, { reason?: string }]} */
  const [inputs, health] = await Promise.all([
    request(path`v1/days/${date}/inputs`),
    request("healthz"),
  ]);
  const alert = health.reason && notice("bad", t("gate.degraded"), paragraph(health.reason));
  const submissions = submissionsCard(context, inputs);
  if (publication) return [alert, ...(await outcome(context, publication)), submissions];
  const draft = status === "review" ? await request(path`v1/days/${date}/draft`) : null;
  return [
    alert,
    gateCard(context, inputs),
    warningsNotice(inputs.warnings),
    ...(draft ? await draftContent(draft) : []),
    submissions,
  ];
}
