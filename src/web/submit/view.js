// Where an area, or the operator on its behalf, sends a forecast and a bid.

import { path, request } from "../api.js";
import { chooseArea } from "../frame/area_choice.js";
import { routeButton } from "../frame/notices.js";
import { t } from "../text/translate.js";
import { notice, paragraph, sideBySide } from "../ui/parts.js";
import { uploadCard } from "./upload.js";

/** @import { Context } from "../views.js" */

/**
 * After the gate, only the operator may still amend a day that is not published.
 * @param {Context} context
 */
const takesSubmissions = ({ day, identity }) =>
  day.status === "open" ||
  (["blocked", "failed", "review"].includes(day.status) && identity.role === "operator");

/** @param {Context} context */
export async function submitView(context) {
  if (!takesSubmissions(context)) {
    const date = context.days.next_open;
    const onward = routeButton(t("submit.goToOpenDay", { date }), { date });
    return [notice("neutral", t("problem.gate_closed"), paragraph(t("submit.closedNext")), onward)];
  }
  /** @type {{ areas: { id: string, name: string }[] }} */
  const { areas } = await request(path`v1/areas?limit=1000`);
  const area = chooseArea(context, areas);
  if (!area) return [notice("warning", t("submit.noArea"), paragraph(t("submit.noAreaNext")))];
  const cards = await Promise.all([
    uploadCard("forecast", context.day, area.id),
    uploadCard("bid", context.day, area.id),
  ]);
  return [area.heading, sideBySide(...cards)];
}
