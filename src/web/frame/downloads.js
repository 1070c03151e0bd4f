// Buttons that save files. A plain link could not send the token.

import { download } from "../api.js";
import { language, t } from "../text/translate.js";
import { fill, html } from "../ui/dom.js";
import { button, card } from "../ui/parts.js";
import { failureNotice } from "./notices.js";

/**
 * @typedef {object} Download One content, in one or more formats.
 * @property {string} id
 * @property {string} label
 * @property {{ format: string, url: string, fileName: string }[]} files
 */

const FORMAT_NAMES = { xlsx: "Excel", csv: "CSV" };

/**
 * A table, as a workbook and as CSV.
 * @param {{ id: string, label: string, url: string, name: string }} table
 * @param {boolean} translated whether the daemon has its headings in both languages
 * @returns {Download}
 */
export function asSpreadsheet({ id, label, url, name }, translated = true) {
  const start = `${url}${url.includes("?") ? "&" : "?"}${translated ? `lang=${language()}&` : ""}`;
  const files = Object.entries(FORMAT_NAMES).map(([ending, format]) => ({
    format,
    url: `${start}format=${ending}`,
    fileName: `${name}.${ending}`,
  }));
  return { id, label, files };
}

/**
 * @param {{ id: string, label: string, url: string, name: string }} document
 * @returns {Download}
 */
export const asJson = ({ id, label, url, name }) => ({
  id,
  label,
  files: [{ format: "JSON", url, fileName: `${name}.json` }],
});

/** @param {Download[]} downloads */
export function downloadButtons(downloads) {
  const outcome = html("div", { hidden: true });
  /** @type {(url: string, fileName: string) => Promise<void>} */
  const fetchFile = async (url, fileName) => {
    const failure = await download(url, fileName).then(() => null, failureNotice);
    fill(outcome, failure);
    outcome.hidden = !failure;
  };
  const groups = downloads.map(({ id, label, files }) =>
    html(
      "div",
      { id: `download-${id}`, class: "download", role: "group", "aria-label": label },
      html("span", {}, label),
      ...files.map(({ format, url, fileName }) =>
        button(format, () => fetchFile(url, fileName), { class: "small" }),
      ),
    ),
  );
  return html("div", { class: "stack" }, html("div", { class: "downloads" }, ...groups), outcome);
}

/** @param {Download[]} downloads */
export const downloadsCard = (downloads) =>
  card({ id: "downloads", title: t("downloads.title") }, downloadButtons(downloads));
