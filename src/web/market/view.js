// The public view of a day.

import { path } from "../api.js";
import { list, unpublishedNotice } from "../frame/notices.js";
import { gapPercent, number, percent } from "../text/format.js";
import { codeName, t } from "../text/translate.js";
import { html } from "../ui/dom.js";
import { card, figures, notice, paragraph, sideBySide } from "../ui/parts.js";
import { sum } from "../ui/series.js";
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

/** @param {Publication} publication */
function caveats({ revision, reason, fallback_reason: fallback }) {
  return [
    reason && notice("busy", t("market.corrected", { revision }), paragraph(reason)),
    fallback && notice("warning", t("market.fallback"), paragraph(fallback)),
  ];
}

/**
 * @param {string} date
 * @param {Publication} publication
 */
function downloadsCard(date, { revision }) {
  const links = /** @type {const} */ (["prices", "schedules"]).map((name) =>
    html(
      "a",
      {
        class: "button",
        href: path`v1/days/${date}/${name}?format=csv&revision=${revision}`,
        download: true,
      },
      t(`downloads.${name}`),
    ),
  );
  const heading = { id: "downloads", title: t("downloads.title"), note: t("downloads.note") };
  return card(heading, html("div", { class: "row" }, ...links));
}

/** @param {import("../views.js").Context} context */
export async function marketView(context) {
  const { date, publication } = context.day;
  if (!publication) return [unpublishedNotice(context)];
  const market = await fetchMarket(context.day);
  const warnings = publication.warnings.map((warning) => [warning]);
  return [
    ...caveats(publication),
    headline(market, publication),
    ...priceCards(market, context.identity.area),
    sideBySide(flowsCard(market), areasCard(market)),
    market.lines.length > 0 && sideBySide(...lineCards(market.lines)),
    warnings.length > 0 && card({ id: "warnings", title: t("warnings.title") }, list(warnings)),
    downloadsCard(date, publication),
  ];
}
