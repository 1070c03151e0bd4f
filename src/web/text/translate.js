// The page's language, and its own words. The daemon translates its sentences itself.

import { area } from "./words/area.js";
import { frame } from "./words/frame.js";
import { market } from "./words/market.js";
import { operator } from "./words/operator.js";
import { studies } from "./words/studies.js";
import { submit } from "./words/submit.js";
import { why } from "./words/why.js";

export const WORDS = { ...frame, ...market, ...area, ...why, ...submit, ...operator, ...studies };

/** @typedef {keyof typeof WORDS} MessageKey */

const STORAGE_KEY = "tgcd-language";
let chinese = (localStorage.getItem(STORAGE_KEY) ?? navigator.language).startsWith("zh");

export const locale = () => (chinese ? "zh-CN" : "en-GB");

/** As the daemon names it. */
export const language = () => (chinese ? "zh" : "en");

export function switchLanguage() {
  chinese = !chinese;
  localStorage.setItem(STORAGE_KEY, locale());
}

/**
 * The message for `key`, with each {name} in it replaced from `values`.
 * @param {MessageKey} key
 * @param {Record<string, string | number>} values
 */
export function t(key, values = {}) {
  return WORDS[key][chinese ? 1 : 0].replace(/\{(\w+)\}/g, (_, name) => String(values[name]));
}

/**
 * The message for one of the daemon's codes, or the code itself if the page does not know it.
 * @param {string} group
 * @param {string} code
 * @param {Record<string, string | number>} values
 */
export function codeName(group, code, values = {}) {
  const key = /** @type {MessageKey} */ (`${group}.${code}`);
  return Object.hasOwn(WORDS, key) ? t(key, values) : code;
}
