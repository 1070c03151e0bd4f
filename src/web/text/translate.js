// The page's language, and its messages.

import { en } from "./en.js";
import { zh } from "./zh.js";

/** @typedef {keyof typeof en} MessageKey */

const STORAGE_KEY = "tgcd-language";
let chinese = (localStorage.getItem(STORAGE_KEY) ?? navigator.language).startsWith("zh");

export const locale = () => (chinese ? "zh-CN" : "en-GB");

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
  return (chinese ? zh : en)[key].replace(/\{(\w+)\}/g, (_, name) => String(values[name]));
}

/**
 * The message for one of the daemon's codes, or the code itself if the page does not know it.
 * @param {string} group
 * @param {string} code
 */
export function codeName(group, code) {
  const key = `${group}.${code}`;
  return Object.hasOwn(en, key) ? t(/** @type {MessageKey} */ (key)) : code.replaceAll("_", " ");
}
