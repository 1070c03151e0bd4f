// The operator's view: before publication who has submitted, and afterwards how the clearing went.

import { path, request } from "../api.js";
import { list, privateDownloads } from "../frame/notices.js";
import { fetchMarket } from "../market/model.js";
import { gapPercent, number } from "../text/format.js";
import { codeName, t } from "../text/translate.js";
import { html } from "../ui/dom.js";
import { badge, card, figures, hint, notice, paragraph } from "../ui/parts.js";
import { convergenceCards } from "./convergence.js";
import { gateCard } from "./gate.js";
import { submissionsCard } from "./submissions.js";

/** @import { DayStatus, Inputs, Result } from "../replies.js" */

/** @param {Result} result */
function headline({ cost, lower_bound, gap, regret, game, method }) {
  const unit = t("unit.money");
  const gameFigures = [
    {
      label: t("game.rounds"),
      value: number(game.rounds),
      note: t(game.converged ? "game.converged" : "game.notConverged"),
    },
    {
      label: t("game.imbalance"),
      value: number(game.imbalance_mwh, 1),
      unit: "MWh",
      note: t("game.ofTraded", { mwh: number(game.traded_mwh) }),
    },
  ];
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
    { label: t("result.regret"), value: number(regret, 2), unit, note: t("result.regretNote") },
    ...(game.rounds > 0 ? gameFigures : []),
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
function correctionNotice({ correction }) {
  if (!correction) return null;
  const { status, revision, reason } = correction;
  const title = t(`correction.${status}`, { revision });
  return notice(status === "failed" ? "bad" : "busy", title, paragraph(reason));
}

/**
 * @param {DayStatus} day
 * @param {number} revision
 */
async function outcome(day, revision) {
  /** @param {"result" | "case" | "settlement"} name */
  const file = (name) => ({
    label: t(`downloads.${name}`),
    url: path`v1/days/${day.date}/${name}?revision=${revision}`,
    fileName: `${name}-${day.date}.json`,
  });
  /** @type {[Result, import("../market/model.js").Market]} */
  const [result, market] = await Promise.all([request(file("result").url), fetchMarket(day)]);
  return [
    correctionNotice(day),
    headline(result),
    warningsCard(result),
    html("div", { class: "stack" }, ...convergenceCards(result, market)),
    privateDownloads([file("result"), file("case"), file("settlement")]),
  ];
}

/** @param {import("../views.js").Context} context */
export async function operatorView(context) {
  const { day } = context;
  /** @type {Inputs} */
  const inputs = await request(path`v1/days/${day.date}/inputs`);
  const submissions = submissionsCard(context, inputs);
  if (day.revision === null) return [gateCard(context, inputs), submissions];
  return [...(await outcome(day, day.revision)), submissions];
}
