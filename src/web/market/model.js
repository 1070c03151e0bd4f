// A published day's public figures, as lists. Ids are users' text, so they never index an object.

import { path, request } from "../api.js";
import { compareNames } from "../text/format.js";
import { energyMwh, sum } from "../ui/series.js";

/** @import { DayStatus, LineSchedule, Prices, Schedules } from "../replies.js" */
/** @typedef {ReturnType<typeof describeLine>} Line */
/** @typedef {ReturnType<typeof describeMarket>} Market */
/** @typedef {Market["areas"][number]} Area */
/** @typedef {Market["corridors"][number]} Corridor */

export const FLOW_PARTS = /** @type {const} */ (["contract", "green", "other"]);

/**
 * @param {string} id
 * @param {LineSchedule} schedule
 * @param {(id: string) => string} areaName
 */
function describeLine(id, schedule, areaName) {
  return {
    ...schedule,
    id,
    route: `${areaName(schedule.from)} → ${areaName(schedule.to)}`,
    mwh: energyMwh(schedule.flow_mw),
    limitMwh: energyMwh(schedule.max_mw),
    partMwh: {
      contract: energyMwh(schedule.contract_mw),
      green: energyMwh(schedule.green_mw),
      other: energyMwh(schedule.other_mw),
    },
  };
}

/**
 * Areas come in the order of their names, and lines with the busiest first.
 * @param {Prices} prices
 * @param {Schedules} schedules
 */
export function describeMarket(prices, schedules) {
  const names = new Map(Object.entries(prices.areas).map(([id, { name }]) => [id, name]));
  /** @param {string} id */
  const areaName = (id) => names.get(id) ?? id;
  const lines = Object.entries(schedules.lines)
    .map(([id, schedule]) => describeLine(id, schedule, areaName))
    .sort((a, b) => b.mwh - a.mwh || compareNames(a.id, b.id));
  const areas = Object.entries(prices.areas)
    .map(([id, area]) => ({
      ...area,
      id,
      sentMwh: sum(lines.filter(({ from }) => from === id).map(({ mwh }) => mwh)),
      receivedMwh: sum(
        lines.filter(({ to }) => to === id).map(({ mwh, loss }) => mwh * (1 - loss)),
      ),
    }))
    .sort((a, b) => compareNames(a.name, b.name));
  const corridors = Object.entries(schedules.corridors ?? {}).map(([id, corridor]) => ({
    ...corridor,
    id,
  }));
  return { areas, lines, corridors, areaName, pricing: prices.pricing ?? "marginal" };
}

/** @param {DayStatus} day */
export async function fetchMarket({ date, revision }) {
  const [prices, schedules] = await Promise.all([
    request(path`v1/days/${date}/prices?revision=${revision ?? 1}`),
    request(path`v1/days/${date}/schedules?revision=${revision ?? 1}`),
  ]);
  return describeMarket(prices, schedules);
}

/**
 * Names areas as the day does, or else as the standing data do; for the operator and analysts.
 * @param {DayStatus} day
 */
export async function fetchAreaNames({ date }) {
  /** @type {import("../replies.js").Inputs} */
  const { areas } = await request(path`v1/days/${date}/inputs`);
  const names = new Map(areas.map(({ id, name }) => [id, name]));
  return (/** @type {string} */ id) => names.get(id) ?? id;
}

/**
 * The ids of the two largest senders and the two largest receivers.
 * @param {Market} market
 */
export function largestTraders({ areas }) {
  /** @type {(key: "sentMwh" | "receivedMwh") => Area[]} */
  const largest = (key) => [...areas].sort((a, b) => b[key] - a[key]).slice(0, 2);
  return [...largest("sentMwh"), ...largest("receivedMwh")].map(({ id }) => id);
}
