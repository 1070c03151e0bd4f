// Talks to the daemon. Paths are relative, so the page also works under a proxy's prefix.

import { language } from "./text/translate.js";

/** @import { Identity, Problem } from "./replies.js" */

// Kept for the tab alone: closing it signs out.
const TOKEN_KEY = "tgcd-token";
const LANGUAGE_HEADER = "Tgcd-Language";

/** A request that the daemon refused or, with no problem document, never answered. */
export class RequestFailure extends Error {
  /** @param {Problem | null} problem */
  constructor(problem) {
    super(problem?.detail);
    this.problem = problem;
  }
}

/**
 * A template tag that percent-encodes what is put into a path.
 * @param {TemplateStringsArray} fixed
 * @param {(string | number)[]} values
 */
export const path = (fixed, ...values) =>
  String.raw({ raw: fixed }, ...values.map(encodeURIComponent));

/**
 * A reply whose body breaks off is as good as none.
 * @returns {never}
 */
function brokenOff() {
  throw new RequestFailure(null);
}

/**
 * @typedef {object} Options
 * @property {string} [method]
 * @property {BodyInit} [body]
 * @property {Record<string, string>} [headers]
 * @property {AbortSignal} [signal]
 */

/**
 * The daemon's sentences come in the reader's language.
 * @param {string} url
 * @param {Options} options
 */
async function send(url, options = {}) {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const headers = {
    ...(token && { Authorization: `Bearer ${token}` }),
    [LANGUAGE_HEADER]: language(),
    ...options.headers,
  };
  const response = await fetch(url, { ...options, headers }).catch(() => null);
  if (response?.ok) return response;
  const explained = response?.headers.get("Content-Type")?.includes("problem+json");
  throw new RequestFailure(explained ? await response?.json().catch(() => null) : null);
}

/**
 * The reply's JSON; replies.d.ts has the types.
 * @param {Parameters<typeof send>} parameters
 * @returns {Promise<any>}
 */
export const request = async (...parameters) => (await send(...parameters)).json().catch(brokenOff);

/**
 * @param {string} url
 * @param {object} document
 */
export const post = (url, document) =>
  request(url, { method: "POST", body: JSON.stringify(document) });

/**
 * @param {Blob} content
 * @param {string} fileName
 */
export function save(content, fileName) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content);
  link.download = fileName;
  link.click();
  URL.revokeObjectURL(link.href);
}

/**
 * Saves a reply as a file. A plain link could not send the token.
 * @param {string} url
 * @param {string} fileName
 */
export async function download(url, fileName) {
  // Untranslated, so that a document keeps its signed hash; only a refusal is asked for again.
  const response = await send(url, { headers: { [LANGUAGE_HEADER]: "en" } }).catch((error) =>
    language() === "en" ? Promise.reject(error) : send(url),
  );
  save(await response.blob().catch(brokenOff), fileName);
}

/**
 * Keeps the token if the daemon accepts it.
 * @param {string} token
 */
export async function signIn(token) {
  await send("v1/whoami", { headers: { Authorization: `Bearer ${token}` } });
  sessionStorage.setItem(TOKEN_KEY, token);
}

export const signOut = () => sessionStorage.clear();

/** @returns {Promise<Identity>} */
export const whoAmI = () => request("v1/whoami");
