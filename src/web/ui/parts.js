// The small pieces that every view is made of.

import { t } from "../text/translate.js";
import { fill, html } from "./dom.js";

/** @import { Child } from "./dom.js" */
/** @typedef {"neutral" | "good" | "busy" | "warning" | "bad"} Tone */
/** @typedef {{ label: string, value: string, unit?: string, note?: string, tone?: Tone }} Figure */

/**
 * @param {{ id: string, title: string, note?: string, tools?: Child[] }} heading
 * @param {Child[]} children
 */
export function card({ id, title, note, tools = [] }, ...children) {
  return html(
    "section",
    { id, class: "card", "aria-labelledby": `${id}-title` },
    html(
      "header",
      {},
      html("div", {}, html("h2", { id: `${id}-title` }, title), note && html("p", {}, note)),
      html("div", { class: "tools" }, ...tools),
    ),
    ...children,
  );
}

/**
 * Cards side by side where there is room.
 * @param {Child[]} cards
 */
export const sideBySide = (...cards) =>
  cards.some(Boolean) && html("div", { class: "side-by-side" }, ...cards);

/**
 * What happened, and what to do next.
 * @param {Tone} tone
 * @param {string} title
 * @param {Child[]} children
 */
export function notice(tone, title, ...children) {
  const role = tone === "bad" ? "alert" : "status";
  return html("div", { class: `notice ${tone}`, role }, html("strong", {}, title), ...children);
}

/** @param {Child[]} children */
export const paragraph = (...children) => html("p", {}, ...children);

/** @param {string} text */
export const hint = (text) => html("p", { class: "hint" }, text);

/**
 * @param {Tone} tone
 * @param {string} text
 */
export const badge = (tone, text) => html("span", { class: `badge ${tone}` }, text);

/**
 * @param {string} text
 * @param {() => void} click
 * @param {import("./dom.js").Attributes} attributes
 */
export const button = (text, click, attributes = {}) =>
  html("button", { type: "button", click, ...attributes }, text);

/**
 * Headline figures.
 * @param {(Figure | false)[]} items
 */
export function figures(items) {
  const tiles = items
    .filter((item) => item !== false)
    .map(({ label, value, unit, note, tone }) =>
      html(
        "div",
        {},
        html("dt", {}, label),
        html("dd", { class: `value ${tone ?? ""}` }, value, unit && html("small", {}, ` ${unit}`)),
        note && html("dd", { class: "hint" }, note),
      ),
    );
  return html("dl", { class: "figures" }, ...tiles);
}

/**
 * @param {string} colour
 * @param {"area" | "line" | "dashed"} shape
 */
export function swatch(colour, shape = "area") {
  const element = html("span", { class: `swatch ${shape}` });
  element.style.color = colour;
  return element;
}

/**
 * A bar of coloured parts, each a fraction of the whole width, with its reading beside it.
 * @param {{ fraction: number, colour: string }[]} parts
 * @param {string} reading
 */
export function meter(parts, reading) {
  const pieces = parts.map(({ fraction, colour }) => {
    const piece = html("span");
    piece.style.width = `${Math.min(1, Math.max(0, fraction)) * 100}%`;
    piece.style.background = colour;
    return piece;
  });
  const bar = html("span", { class: "meter", "aria-hidden": "true" }, ...pieces);
  return html("span", { class: "metered" }, bar, reading);
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 */
export const field = (label, control) => html("label", { class: "field" }, label, control);

/**
 * A labelled drop-down list.
 * @param {{ id?: string, label: string, value: string }} control
 * @param {{ id: string, name: string }[]} choices
 * @param {(id: string) => void} onChoice
 */
export function chooser({ id, label, value }, choices, onChoice) {
  const options = choices.map((choice) => html("option", { value: choice.id }, choice.name));
  const select = html("select", { id, change: () => onChoice(select.value) }, ...options);
  select.value = value;
  return field(label, select);
}

/**
 * A picture that can be swapped for its numbers. Put `toggle` among the card's tools, and call
 * `refresh` when the numbers change.
 * @param {HTMLElement} picture
 * @param {() => HTMLElement} makeTable
 */
export function withTable(picture, makeTable) {
  const numbers = html("div", { hidden: true });
  const refresh = () => fill(numbers, !numbers.hidden && makeTable());
  const swap = () => {
    picture.hidden = !picture.hidden;
    numbers.hidden = !picture.hidden;
    toggle.setAttribute("aria-pressed", String(picture.hidden));
    refresh();
  };
  const toggle = button(t("action.table"), swap, { class: "small", "aria-pressed": "false" });
  return { body: html("div", { class: "grows" }, picture, numbers), toggle, refresh };
}
