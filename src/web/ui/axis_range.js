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

/**
 * A brief spike in the backdrop would flatten the series in colour. If there is one, this gives a
 * lower top for the axis, and the peak that it cuts off.
 * @param {Series[]} list
 */
export function spikeCut(list) {
  const all = list.flatMap(({ values }) => values).sort((a, b) => a - b);
  const coloured = list.filter(({ shape }) => shape !== "backdrop").flatMap(({ values }) => values);
  const usual = Math.max(all[Math.floor(0.99 * all.length)] ?? 0, ...coloured);
  const peak = all.at(-1) ?? 0;
  if (usual <= 0 || peak <= 2 * usual) return null;
  const step = 10 ** Math.floor(Math.log10(usual));
  return { top: Math.ceil((1.1 * usual) / step) * step, peak };
}
