// The public view of a day.

import { path } from "../api.js";
import { asJson, downloadsCard } from "../frame/downloads.js";
import { correctionNotice, list, unpublishedNotice } from "../frame/notices.js";
import { gapPercent, number, percent } from "../text/format.js";
import { codeName, t } from "../text/translate.js";
import { card, figures, notice, paragraph, sideBySide } from "../ui/parts.js";
import { sum } from "../ui/series.js";
import { corridorCards } from "./corridors.js";
import { flowsCard, lineCards } from "./lines.js";
import { fetchMarket, FLOW_PARTS } from "./model.js";
import { areasCard, priceCards } from "./prices.js";

/** @import { Publication } from "../replies.js" */
/** @import { Market } from "./model.js" */

/**
 * @param {Market} market
 * @param {Publication} publication
 */
function headline({ lines }, { gap, verified, method }) {
  const totalMwh = sum(lines.map(({ mwh }) => mwh));
  const parts = FLOW_PARTS.map((part) => {
    const mwh = sum(lines.map(({ partMwh }) => partMwh[part]));
    const note = t("market.shareOfSent", { share: percent(totalMwh > 0 ? mwh / totalMwh : 0) });
    return { label: t(`flow.${part}`), value: number(mwh), unit: "MWh", note };
  });
  const used = { used: lines.filter(({ mwh }) => mwh > 0).length, count: lines.length };
  return figures([
    {
      label: t("market.sent"),
      value: number(totalMwh),
      unit: "MWh",
      note: t("market.linesUsed", used),
    },
    ...parts,
    {
      label: t("market.gap"),
      value: gap === null ? "–" : gapPercent(gap),
      note: t("market.gapNote"),
    },
    {
      label: t("market.verification"),
      value: t(verified ? "market.verified" : "market.unverified"),
      tone: verified ? "good" : "bad",
      note: codeName("method", method),
    },
  ]);
}

/**
 * @param {string} date
 * @param {Publication} publication
 */
function downloads(date, { revision }) {
  const tables = /** @type {const} */ (["prices", "schedules"]).map((id) => ({
    id,
    label: t(`downloads.${id}`),
    files: [
      {
        format: "CSV",
        url: path`v1/days/${date}/${id}?format=csv&revision=${revision}`,
        fileName: `${id}-${date}-r${revision}.csv`,
      },
    ],
  }));
  const url = path`v1/days/${date}/proof?revision=${revision}`;
  const name = `proof-${date}-r${revision}`;
  return downloadsCard([
    ...tables,
    asJson({ id: "proof", label: t("downloads.proof"), url, name }),
  ]);
}

/** @param {import("../views.js").Context} context */
export async function marketView(context) {
  const { date, publication } = context.day;
  if (!publication) return [unpublishedNotice(context)];
  const market = await fetchMarket(context.day);
  const warnings = publication.warnings.map((warning) => [warning]);
  const fallback = publication.fallback_reason;
  return [
    correctionNotice(publication),
    fallback && notice("warning", t("market.fallback"), paragraph(fallback)),
    headline(market, publication),
    ...priceCards(market, context.identity.area),
    sideBySide(flowsCard(market), areasCard(market)),
    market.lines.length > 0 && sideBySide(...lineCards(market.lines)),
    corridorCards(market.corridors, market.pricing),
    warnings.length > 0 && card({ id: "warnings", title: t("warnings.title") }, list(warnings)),
    downloads(date, publication),
  ];
}
