// Chooses which areas or days are drawn in colour. The rest stay as a faint backdrop, which keeps a
// chart of thirty provinces readable.

import { html } from "./dom.js";
import { COLOURS, SERIES_COLOURS } from "./palette.js";
import { swatch } from "./parts.js";

/** @typedef {{ id: string, name: string }} Named */
/** @typedef {(choice: Named, values: number[]) => import("./plot.js").Series} SeriesMaker */

/**
 * Gives `id` a free colour, taking the oldest choice's when none is left.
 * @param {Map<string, string>} colours
 * @param {string} id
 */
function pick(colours, id) {
  if (colours.size === SERIES_COLOURS.length) colours.delete([...colours.keys()][0]);
  const used = new Set(colours.values());
  colours.set(id, SERIES_COLOURS.filter((colour) => !used.has(colour))[0]);
}

/**
 * Calls `draw` now, and again after every change.
 * @param {string} label
 * @param {Named[]} choices
 * @param {string[]} suggested the ids to start with, if there are more choices than colours
 * @param {(makeSeries: SeriesMaker) => void} draw
 */
export function seriesPicker(label, choices, suggested, draw) {
  const colours = /** @type {Map<string, string>} */ (new Map());
  const first = choices.length <= SERIES_COLOURS.length ? choices.map(({ id }) => id) : suggested;
  for (const id of new Set(first)) pick(colours, id);

  const chips = choices.map(({ id, name }) => {
    const click = () => {
      if (!colours.delete(id)) pick(colours, id);
      update();
    };
    const dot = swatch(COLOURS.backdrop);
    return { id, dot, chip: html("button", { type: "button", class: "chip", click }, dot, name) };
  });

  function update() {
    for (const { id, dot, chip } of chips) {
      chip.setAttribute("aria-pressed", String(colours.has(id)));
      dot.style.color = colours.get(id) ?? COLOURS.backdrop;
    }
    draw(({ id, name }, values) => ({
      name,
      values,
      colour: colours.get(id) ?? COLOURS.backdrop,
      shape: colours.has(id) ? "line" : "backdrop",
    }));
  }
  update();
  return html(
    "div",
    { class: "chips", role: "group", "aria-label": label },
    html("span", { class: "hint" }, label),
    ...chips.map(({ chip }) => chip),
  );
}
