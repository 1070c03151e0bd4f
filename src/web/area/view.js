// One area's own results: its supply, quota, contracts and settlement.

import { path, request } from "../api.js";
import { chooseArea } from "../frame/area_choice.js";
import { list, privateDownloads, unpublishedNotice } from "../frame/notices.js";
import { fetchMarket } from "../market/model.js";
import { number } from "../text/format.js";
import { t } from "../text/translate.js";
import { card, figures, notice, paragraph, sideBySide } from "../ui/parts.js";
import { energyMwh, expand, mean } from "../ui/series.js";
import { contractsCard } from "./contracts.js";
import { quotaCard } from "./quota.js";
import { settlementCard } from "./settlement.js";
import { supplyCard, unitsCard } from "./supply.js";

/** @import { AreaDay, Statement } from "../replies.js" */

/** @param {AreaDay} own */
function headline({ input, energy_price: prices, settlement, profit }) {
  const loadMwh = energyMwh(expand(input.forecast.load_mw, 1));
  const unit = t("unit.money");
  return figures([
    { label: t("supply.load"), value: number(loadMwh), unit: "MWh" },
    { label: t("area.meanPrice"), value: number(mean(prices), 2), unit: t("unit.price") },
    { label: t("settlement.net"), value: number(settlement.net_fen / 100), unit },
    { label: t("area.profit"), value: number(profit), unit },
  ]);
}

/**
 * @param {string} date
 * @param {string} area
 * @param {string} url
 * @param {number} revision
 */
const downloadsCard = (date, area, url, revision) =>
  privateDownloads([
    {
      label: t("downloads.area"),
      url: `${url}?revision=${revision}`,
      fileName: `${area}-${date}.json`,
    },
    {
      label: t("downloads.check"),
      url: `${url}/check?revision=${revision}`,
      fileName: `${area}-${date}-check.json`,
    },
  ]);

/** @param {import("../views.js").Context} context */
export async function areaView(context) {
  const { date, revision } = context.day;
  if (revision === null) return [unpublishedNotice(context)];
  const market = await fetchMarket(context.day);
  const area = chooseArea(context, market.areas);
  if (!area) return [notice("neutral", t("area.absent"), paragraph(t("area.absentNext")))];
  const url = path`v1/days/${date}/areas/${area.id}`;
  /** @type {[AreaDay, Statement]} */
  const [own, month] = await Promise.all([
    request(`${url}?revision=${revision}`),
    request(path`v1/months/${date.slice(0, 7)}/areas/${area.id}`),
  ]);
  const warnings = own.warnings.map((warning) => [warning]);
  return [
    area.heading,
    own.bid_carried_from && notice("warning", t("area.carried", { date: own.bid_carried_from })),
    headline(own),
    sideBySide(supplyCard(own), unitsCard(own)),
    sideBySide(quotaCard(own), settlementCard(own.settlement, month)),
    contractsCard(own, market),
    warnings.length > 0 && card({ id: "warnings", title: t("warnings.title") }, list(warnings)),
    downloadsCard(date, area.id, url, revision),
  ];
}
