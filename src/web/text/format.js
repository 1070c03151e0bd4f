// Numbers, dates and times as the reader's language writes them.

import { locale, t } from "./translate.js";

/** Making a format costs far more than using one, and a table may hold thousands of cells. */
const numberFormats = /** @type {Map<string, Intl.NumberFormat>} */ (new Map());

/**
 * A dash stands for a figure that does not apply.
 * @param {number | null | undefined} value
 * @param {number} decimals
 */
export function number(value, decimals = 0) {
  if (typeof value !== "number" || Number.isNaN(value)) return "–";
  const key = `${locale()} ${decimals}`;
  const format =
    numberFormats.get(key) ??
    new Intl.NumberFormat(locale(), {
      minimumFractionDigits: decimals,
      maximumFractionDigits: decimals,
    });
  numberFormats.set(key, format);
  const roundsToZero = Math.abs(value) < 0.5 * 10 ** -decimals;
  return format.format(roundsToZero ? 0 : value).replace("-", "−");
}

/**
 * @param {number} fraction
 * @param {number} decimals
 */
export const percent = (fraction, decimals = 1) => `${number(fraction * 100, decimals)}%`;

/**
 * A proven gap is an upper bound, so it is rounded up.
 * @param {number} fraction
 */
export const gapPercent = (fraction) => percent(Math.ceil(fraction * 1e5 - 1e-6) / 1e5, 3);

/** @param {number} fen */
export const yuan = (fen) => number(fen / 100, 2);

/** @param {number} value */
const twoDigits = (value) => String(value).padStart(2, "0");

/**
 * Hours since midnight as 00:00 to 24:00.
 * @param {number} hours
 */
export function clock(hours) {
  const minutes = Math.round(hours * 60);
  return `${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}

/**
 * Such as 19:00–20:00.
 * @param {number} period counted from 0
 * @param {number} periodCount
 */
export const periodSpan = (period, periodCount) =>
  `${clock((period * 24) / periodCount)}–${clock(((period + 1) * 24) / periodCount)}`;

/** @param {string} date such as 2026-07-15 */
export const longDate = (date) =>
  new Date(date).toLocaleDateString(locale(), { dateStyle: "full", timeZone: "UTC" });

/** @param {string} month such as 2026-07 */
export const longMonth = (month) =>
  new Date(month).toLocaleDateString(locale(), { year: "numeric", month: "long", timeZone: "UTC" });

/**
 * A moment on the market's clock, wherever the reader is.
 * @param {string} time RFC 3339
 * @param {string} timeZone
 */
export const marketTime = (time, timeZone) =>
  new Date(time).toLocaleString(locale(), {
    month: "short",
    day: "numeric",
    hour: "2-digit",
    minute: "2-digit",
    timeZoneName: "shortOffset",
    timeZone,
  });

/** @param {number} milliseconds */
export function countdown(milliseconds) {
  const seconds = Math.max(0, Math.ceil(milliseconds / 1000));
  const days = Math.floor(seconds / 86400);
  const time = [Math.floor(seconds / 3600) % 24, Math.floor(seconds / 60) % 60, seconds % 60]
    .map(twoDigits)
    .join(":");
  return days > 0 ? t("time.daysAnd", { days, time }) : time;
}

/**
 * Orders names as a reader would: Chinese by pinyin, and line 2 before line 10.
 * @param {string} a
 * @param {string} b
 */
export const compareNames = (a, b) => a.localeCompare(b, locale(), { numeric: true });
