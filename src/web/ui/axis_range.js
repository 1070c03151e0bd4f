// Where a chart's value axis ends, when Chart.js's own choice would read badly.

/** @import { Series } from "./plot.js" */

/**
 * Whole powers of ten, so that a logarithmic axis always has labels.
 * @param {Series[]} list
 */
export function decadeRange(list) {
  const exponents = list.flatMap(({ values }) => values.filter((y) => y > 0).map(Math.log10));
  if (exponents.length === 0) return {};
  return {
    min: 10 ** Math.floor(Math.min(...exponents)),
    max: 10 ** (Math.floor(Math.max(...exponents)) + 1),
  };
}

/** A value is a spike if it is over twice what nine in ten stay under. */
const USUAL_SHARE = 0.9;
const SPIKE_FACTOR = 2;

/**
 * A spike would flatten the rest of a chart. If there is one, this gives a lower top for the axis,
 * and the highest point that it cuts off.
 * @param {Series[]} list
 */
export function spikeCut(list) {
  const all = list.flatMap(({ values }) => values.filter(Number.isFinite)).sort((a, b) => a - b);
  const ceiling = SPIKE_FACTOR * all[Math.floor(USUAL_SHARE * (all.length - 1))];
  const highestKept = all.filter((value) => value <= ceiling).at(-1) ?? 0;
  const peak = all.at(-1) ?? 0;
  if (highestKept <= 0) return null;
  const step = 10 ** Math.floor(Math.log10(highestKept)) / 2;
  const top = Math.ceil((1.1 * highestKept) / step) * step;
  const series = list.find(({ values }) => values.includes(peak));
  if (!series || peak <= 1.5 * top) return null;
  return { top, peak, series, row: series.values.indexOf(peak) };
}
