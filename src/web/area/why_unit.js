// Why a unit was off: what running would have earned it, or the limit that barred it.

import { request } from "../api.js";
import { failureNotice } from "../frame/notices.js";
import { clock, number } from "../text/format.js";
import { codeName, t } from "../text/translate.js";
import { tell } from "../ui/dialog.js";
import { fill, html } from "../ui/dom.js";
import { hint, notice, paragraph } from "../ui/parts.js";
import { table } from "../ui/table.js";

/** @import { UnitReason } from "../replies.js" */
/** @typedef {{ first: number, last: number, reason: string, changes: number[] }} Stretch */

const INCOMES = /** @type {const} */ (["energy_income", "reserve_income", "security_income"]);
const COSTS = /** @type {const} */ (["offer_cost", "no_load_cost", "start_cost"]);

/** @param {UnitReason} answer */
function accounts({ scheduled, best_running: best }) {
  const plans = [
    { heading: t("idle.scheduled"), plan: scheduled },
    { heading: t("idle.best"), plan: best },
  ].flatMap(({ heading, plan }) => (plan?.on.some(Boolean) ? [{ heading, plan }] : []));
  if (plans.length === 0) return null;
  /** @typedef {{ key: (typeof INCOMES | typeof COSTS)[number] | "profit", sign: number }} Item */
  /** @type {Item[]} */
  const items = [
    ...INCOMES.map((key) => ({ key, sign: 1 })),
    ...COSTS.map((key) => ({ key, sign: -1 })),
  ].filter(({ key }) => plans.some(({ plan }) => plan[key] !== 0));
  /** @type {import("../ui/table.js").Column<Item>[]} */
  const columns = [
    { heading: t("column.item"), cell: ({ key }) => t(`idle.${key}`) },
    ...plans.map(({ heading, plan }) => ({
      heading,
      unit: t("unit.money"),
      cell: (/** @type {Item} */ { key, sign }) => number(sign * plan[key], 2),
    })),
  ];
  return table(t("idle.accounts"), columns, items, [{ key: "profit", sign: 1 }]);
}

/**
 * Neighbouring periods that are off for one reason.
 * @param {UnitReason["periods"]} periods
 */
function idleStretches(periods) {
  /** @type {Stretch[]} */
  const stretches = [];
  for (const { period, reason, profit_change: change } of periods) {
    if (reason === "ran") continue;
    const latest = stretches.at(-1);
    const changes = change === null ? [] : [change];
    if (latest?.reason === reason && latest.last === period - 1) {
      latest.last = period;
      latest.changes.push(...changes);
    } else stretches.push({ first: period, last: period, reason, changes });
  }
  return stretches;
}

/** @param {UnitReason} answer */
function stretchesTable({ periods, scheduled }) {
  const stretches = idleStretches(periods);
  const hours = 24 / scheduled.on.length;
  /** @type {import("../ui/table.js").Column<Stretch>[]} */
  const columns = [
    {
      heading: t("idle.off"),
      cell: ({ first, last }) => `${clock((first - 1) * hours)}–${clock(last * hours)}`,
    },
    { heading: t("idle.why"), text: true, cell: ({ reason }) => codeName("idle", reason) },
    {
      heading: t("idle.change"),
      unit: t("unit.money"),
      cell: ({ changes }) => number(changes.length > 0 ? Math.max(...changes) : null, 2),
    },
  ];
  return stretches.length > 0 && table(t("idle.off"), columns, stretches);
}

/**
 * @param {string} unit
 * @param {string} url of its explanation
 */
export async function explainUnit(unit, url) {
  const body = html("div", { class: "stack" }, notice("busy", t("why.working_out")));
  tell(t("idle.title", { unit }), body);
  try {
    /** @type {UnitReason} */
    const answer = await request(url);
    const verdict = paragraph(html("strong", {}, codeName("idle", answer.reason)));
    fill(body, verdict, accounts(answer), stretchesTable(answer), hint(t("idle.note")));
  } catch (error) {
    fill(body, failureNotice(error));
  }
}
