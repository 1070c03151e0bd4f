// Who has submitted what, with what is missing or unlikely first.

import { addressOf } from "../route.js";
import { compareNames, marketTime } from "../text/format.js";
import { t } from "../text/translate.js";
import { html } from "../ui/dom.js";
import { badge, button, card, hint, paragraph } from "../ui/parts.js";
import { table } from "../ui/table.js";

/** @import { Inputs, Receipt } from "../replies.js" */
/** @typedef {Inputs["areas"][number]} AreaInputs */

/** @param {AreaInputs} area */
const urgency = ({ forecast, bid, warnings }) =>
  (forecast ? 0 : 4) + (bid ? 0 : 2) + (warnings?.length ? 1 : 0);

/**
 * @param {Receipt} receipt
 * @param {string} timezone
 */
const received = ({ version, received_at }, timezone) =>
  t("submit.version", { version, time: marketTime(received_at, timezone) });

/** @param {AreaInputs} area */
const absentBid = ({ bid_carried_from: date }) =>
  badge("warning", date ? t("inputs.carried", { date }) : t("submit.none"));

/**
 * @param {import("../views.js").Context} context
 * @param {Inputs} inputs
 */
export function submissionsCard({ day, identity, reload }, inputs) {
  const { date, status, timezone } = day;
  const heading = { id: "submissions", title: t("inputs.title") };
  if (inputs.case)
    return card(heading, hint(t("inputs.wholeCase", { receipt: received(inputs.case, timezone) })));
  if (inputs.areas.length === 0) return card(heading, hint(t("submit.noAreaNext")));

  const pending = ["open", "blocked", "failed", "review"].includes(status);
  const amendable = pending && identity.role === "operator";
  const areas = [...inputs.areas].sort(
    (a, b) => urgency(b) - urgency(a) || compareNames(a.name, b.name),
  );
  /** @type {import("../ui/table.js").Column<AreaInputs>[]} */
  const columns = [
    {
      heading: t("column.area"),
      cell: ({ id, name }) =>
        amendable ? html("a", { href: addressOf({ date, view: "submit", area: id }) }, name) : name,
    },
    {
      heading: t("input.forecast"),
      text: true,
      cell: ({ forecast }) =>
        forecast ? received(forecast, timezone) : badge("bad", t("submit.none")),
    },
    {
      heading: t("input.bid"),
      text: true,
      cell: (area) => (area.bid ? received(area.bid, timezone) : absentBid(area)),
    },
  ];
  if (areas.some(({ warnings }) => warnings?.length))
    columns.push({
      heading: t("warnings.title"),
      text: true,
      cell: ({ warnings = [] }) =>
        html("div", { class: "doubts" }, ...warnings.map(({ message }) => paragraph(message))),
    });
  const complete = areas.filter(({ forecast, bid }) => forecast && bid).length;
  const note = t("inputs.note", { complete, count: areas.length });
  const tools = [pending && button(t("action.refresh"), reload, { id: "refresh", class: "small" })];
  return card({ ...heading, note, tools }, table(heading.title, columns, areas));
}
