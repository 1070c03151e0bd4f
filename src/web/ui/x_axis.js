// What a chart's rows are: the periods of a day, or numbered things such as rounds and days.

import { DAY_MS } from "../route.js";
import { clock, periodSpan } from "../text/format.js";
import { t } from "../text/translate.js";

/**
 * @typedef {object} XAxis
 * @property {string} title
 * @property {string} heading of the table's first column
 * @property {boolean} stepped
 * @property {(values: number[]) => { x: number, y: number }[]} points
 * @property {(point: number, rowCount: number) => number} rowOf
 * @property {(row: number, rowCount: number) => string} rowName
 * @property {{ min: number, max: number }} range
 * @property {{ stepSize?: number, precision?: number, callback?: (x: unknown) => string }} ticks
 */

/**
 * A period's value stands at its middle; a point at each midnight completes the outer steps.
 * @returns {XAxis}
 */
export const periodAxis = () => ({
  title: t("axis.time"),
  heading: t("axis.period"),
  stepped: true,
  points: (values) => [
    { x: 0, y: values[0] },
    ...values.map((y, period) => ({ x: ((period + 0.5) * 24) / values.length, y })),
    { x: 24, y: values[values.length - 1] },
  ],
  rowOf: (point, rowCount) => Math.min(Math.max(point - 1, 0), rowCount - 1),
  rowName: periodSpan,
  range: { min: 0, max: 24 },
  ticks: { stepSize: 3, callback: (hour) => clock(Number(hour)) },
});

/**
 * @param {string} title
 * @param {number[]} positions in rising order
 * @param {(row: number) => string} rowName
 * @returns {XAxis}
 */
export const numberAxis = (title, positions, rowName) => ({
  title,
  heading: title,
  stepped: false,
  points: (values) => values.map((y, row) => ({ x: positions[row], y })),
  rowOf: (point) => point,
  rowName,
  range: { min: positions[0], max: positions[positions.length - 1] },
  ticks: positions.every(Number.isInteger) ? { precision: 0 } : {},
});

/**
 * Days that are absent leave their room empty.
 * @param {string[]} dates in rising order
 * @returns {XAxis}
 */
export function dateAxis(dates) {
  const positions = dates.map((date) => Date.parse(date) / DAY_MS);
  /** @param {unknown} day */
  const callback = (day) => new Date(Number(day) * DAY_MS).toISOString().slice(5, 10);
  return {
    ...numberAxis(t("day.delivery"), positions, (row) => dates[row]),
    ticks: { stepSize: 1, callback },
  };
}
