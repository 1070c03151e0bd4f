// Arithmetic on series, which hold one number a period.

/** @param {number[]} values */
export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** @param {number[]} values */
export const mean = (values) => sum(values) / values.length;

/**
 * The energy of a whole day's series.
 * @param {number[]} mw
 */
export const energyMwh = (mw) => mean(mw) * 24;

/**
 * Inputs may give one number for the whole day.
 * @param {number | number[]} series
 * @param {number} periodCount
 * @returns {number[]}
 */
export const expand = (series, periodCount) =>
  Array.isArray(series) ? series : Array(periodCount).fill(series);

/**
 * The same day in shorter periods.
 * @param {number[]} series
 * @param {number} periodCount a multiple of its length
 */
export const refine = (series, periodCount) =>
  series.flatMap((value) => Array(periodCount / series.length).fill(value));

/**
 * @param {number[]} series
 * @param {number} factor
 */
export const scale = (series, factor) => series.map((value) => value * factor);

/**
 * Adds series period by period.
 * @param {number[][]} list
 * @param {number} periodCount
 */
export const addUp = (list, periodCount) =>
  Array.from({ length: periodCount }, (_, period) => sum(list.map((series) => series[period])));
