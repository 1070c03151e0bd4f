// One area's own results: its prices and their reasons, its supply, quota, contracts and settlement.

import { path, request } from "../api.js";
import { chooseArea } from "../frame/area_choice.js";
import { asJson, asSpreadsheet, downloadsCard } from "../frame/downloads.js";
import { correctionNotice, list, unpublishedNotice } from "../frame/notices.js";
import { corridorCards } from "../market/corridors.js";
import { fetchMarket } from "../market/model.js";
import { number } from "../text/format.js";
import { t } from "../text/translate.js";
import { card, figures, notice, paragraph, sideBySide } from "../ui/parts.js";
import { energyMwh, expand, mean } from "../ui/series.js";
import { contractsCard } from "./contracts.js";
import { quotaCard } from "./quota.js";
import { reserveCard } from "./reserve.js";
import { settlementCard } from "./settlement.js";
import { storageCard } from "./storage.js";
import { supplyCard, unitsCard } from "./supply.js";
import { priceCards } from "./why_price.js";
import { explainUnit } from "./why_unit.js";

/** @import { AreaDay, MonthStatement } from "../replies.js" */
/** @import { Market } from "../market/model.js" */

/**
 * @param {AreaDay} own
 * @param {Market} market
 */
function headline(own, { pricing }) {
  const { input, energy_price: prices, settlement, profit, lost_opportunity: lost } = own;
  const loadMwh = energyMwh(expand(input.forecast.load_mw, 1));
  const unit = t("unit.money");
  const note = t("area.lostOpportunityNote");
  return figures([
    { label: t("supply.load"), value: number(loadMwh), unit: "MWh" },
    {
      label: t("area.meanPrice"),
      value: number(mean(prices), 2),
      unit: t("unit.price"),
      note: t(`pricing.${pricing}`),
    },
    { label: t("settlement.net"), value: number(settlement.net_fen / 100), unit },
    { label: t("area.profit"), value: number(profit), unit },
    typeof lost === "number" && {
      label: t("area.lostOpportunity"),
      value: number(lost),
      unit,
      note,
    },
  ]);
}

/**
 * @param {string} date
 * @param {string} area
 * @param {(rest: string) => string} urlOf
 */
function downloads(date, area, urlOf) {
  const month = date.slice(0, 7);
  /** @param {"statement" | "dispatch" | "check"} id */
  const part = (id) => ({
    id,
    label: t(`downloads.${id}`),
    url: urlOf(`/${id}`),
    name: `${area}-${date}-${id}`,
  });
  return downloadsCard([
    asSpreadsheet(part("statement")),
    asSpreadsheet({
      id: "month",
      label: t("downloads.monthStatement"),
      url: path`v1/months/${month}/areas/${area}/statement`,
      name: `${area}-${month}-statement`,
    }),
    asSpreadsheet(part("dispatch")),
    asJson({ id: "area", label: t("downloads.area"), url: urlOf(""), name: `${area}-${date}` }),
    asJson(part("check")),
  ]);
}

/** @param {import("../views.js").Context} context */
export async function areaView(context) {
  const { date, publication } = context.day;
  if (!publication) return [unpublishedNotice(context)];
  const market = await fetchMarket(context.day);
  const area = chooseArea(context, market.areas);
  if (!area) return [notice("neutral", t("area.absent"), paragraph(t("area.absentNext")))];
  /** @param {string} rest */
  const urlOf = (rest) =>
    `${path`v1/days/${date}/areas/${area.id}`}${rest}?revision=${publication.revision}`;
  /** @type {[AreaDay, MonthStatement]} */
  const [own, month] = await Promise.all([
    request(urlOf("")),
    request(path`v1/months/${date.slice(0, 7)}/areas/${area.id}`),
  ]);
  const warnings = own.warnings.map((warning) => [warning]);
  const corridors = market.corridors.filter(({ lines }) =>
    Object.keys(lines).some((id) => Object.hasOwn(own.lines, id)),
  );
  /** @param {string} unit */
  const askWhy = (unit) => explainUnit(unit, urlOf(path`/why/units/${unit}`));
  return [
    area.heading,
    correctionNotice(publication),
    own.bid_carried_from && notice("warning", t("area.carried", { date: own.bid_carried_from })),
    headline(own, market),
    warnings.length > 0 && card({ id: "warnings", title: t("warnings.title") }, list(warnings)),
    priceCards(own, market, urlOf("/why/prices")),
    sideBySide(supplyCard(own), unitsCard(own, askWhy)),
    sideBySide(storageCard(own), reserveCard(own)),
    sideBySide(quotaCard(own), settlementCard(own.settlement, month)),
    contractsCard(own, market),
    corridorCards(corridors, market.pricing),
    downloads(date, area.id, urlOf),
  ];
}
