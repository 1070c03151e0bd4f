// Draws who sends to whom. Pointing at an area, or choosing it, traces its own lines alone.

import { number } from "../text/format.js";
import { t } from "../text/translate.js";
import { fill, html, svg } from "../ui/dom.js";
import { COLOURS } from "../ui/palette.js";
import { layOutFlows } from "./flow_layout.js";
import { FLOW_PARTS } from "./model.js";

/** @import { Bar, End } from "./flow_layout.js" */
/** @import { Line, Market } from "./model.js" */
/** @typedef {ReturnType<typeof layOutFlows<Line>>} Layout */
/** @typedef {{ width: number, margin: number }} Frame The margins hold the labels. */

const BAR_WIDTH = 6;
const LABEL_GAP = 6;
const AMOUNT_WIDTH = 62;
const LETTER_WIDTH = 7;
const NARROW_WIDTH = 480;

/**
 * SVG text has no ellipsis of its own. A Chinese character is as wide as two letters.
 * @param {string} name
 * @param {number} width
 */
function shorten(name, width) {
  let room = width / LETTER_WIDTH;
  const kept = [...name].filter((character) => (room -= character > "\u2e7f" ? 2 : 1) >= 0);
  return room >= 0 ? name : `${kept.slice(0, -1).join("")}…`;
}

/**
 * @param {Frame} frame
 * @param {number} leftTop
 * @param {number} rightTop
 * @param {number} thickness
 */
function ribbon({ width, margin }, leftTop, rightTop, thickness) {
  const [left, middle, right] = [margin + BAR_WIDTH, width / 2, width - margin - BAR_WIDTH];
  const [leftBottom, rightBottom] = [leftTop + thickness, rightTop + thickness];
  return (
    `M${left},${leftTop} C${middle},${leftTop} ${middle},${rightTop} ${right},${rightTop} ` +
    `V${rightBottom} C${middle},${rightBottom} ${middle},${leftBottom} ${left},${leftBottom} Z`
  );
}

/**
 * @param {Frame} frame
 * @param {Layout["bands"][number]} band
 * @param {number} pixelsPerMwh
 */
function drawBand(frame, { link, leftTop, rightTop }, pixelsPerMwh) {
  const scale = Math.max(pixelsPerMwh, 1 / link.mwh); // the thinnest band still shows
  let offset = 0;
  const ribbons = FLOW_PARTS.map((part) => {
    const thickness = link.partMwh[part] * scale;
    const d = ribbon(frame, leftTop + offset, rightTop + offset, thickness);
    offset += thickness;
    return svg("path", { d, fill: COLOURS[part] });
  });
  const title = svg("title", {}, `${link.route}: ${number(link.mwh)} MWh`);
  return svg("g", { class: "band" }, title, ...ribbons);
}

/**
 * @param {Frame} frame
 * @param {End} end
 * @param {Bar} bar
 * @param {string} name
 */
function drawEnd({ width, margin }, end, { top, height, mwh }, name) {
  const roomy = width >= NARROW_WIDTH;
  /** @type {(distanceFromEdge: number) => number} */
  const x = (distance) => (end === "from" ? distance : width - distance);
  const [inward, outward] = end === "from" ? ["start", "end"] : ["end", "start"];
  const middle = { y: top + height / 2, "dominant-baseline": "central" };
  const amount = { ...middle, x: x(margin - LABEL_GAP), "text-anchor": outward, class: "amount" };
  const label = t(`flows.${end}Label`, { name, mwh: number(mwh) });
  /** @type {(from: number, to: number, tall: number) => Record<string, number>} */
  const box = (from, to, tall) => ({
    x: Math.min(x(from), x(to)),
    y: middle.y - tall / 2,
    width: to - from,
    height: tall,
  });
  return svg(
    "g",
    { class: "end", role: "button", tabindex: 0, "aria-label": label },
    svg("title", {}, label),
    svg("rect", { class: "target", ...box(0, margin + BAR_WIDTH, Math.max(height, 20)) }),
    svg("rect", box(margin, margin + BAR_WIDTH, Math.max(height, 1))),
    svg(
      "text",
      { ...middle, x: x(0), "text-anchor": inward },
      shorten(name, margin - (roomy ? AMOUNT_WIDTH : 0)),
    ),
    roomy && svg("text", amount, number(mwh)),
  );
}

/**
 * Makes the areas' bars answer the pointer and the keyboard.
 * @param {{ id: string, element: SVGGElement, end: End }[]} ends
 * @param {{ link: Line, element: SVGGElement }[]} bands
 * @param {{ id: string | null }} chosen outlives a redrawing
 */
function addTracing(ends, bands, chosen) {
  /** @param {string | null} traced */
  function trace(traced) {
    const own = bands.filter(({ link }) => link.from === traced || link.to === traced);
    for (const band of bands) {
      band.element.classList.toggle("traced", own.includes(band));
      band.element.classList.toggle("faded", traced !== null && !own.includes(band));
    }
    for (const { id, element, end } of ends) {
      const touched = own.some(({ link }) => link[end] === id);
      element.classList.toggle("faded", traced !== null && !touched);
      element.setAttribute("aria-pressed", String(id === chosen.id));
    }
  }
  for (const { id, element } of ends) {
    const choose = () => trace((chosen.id = chosen.id === id ? null : id));
    element.addEventListener("click", choose);
    element.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      choose();
    });
    element.addEventListener("pointerenter", () => trace(id));
    element.addEventListener("pointerleave", () => trace(chosen.id));
  }
  trace(chosen.id);
}

/**
 * @param {Market} market
 * @param {Layout} layout
 * @param {number} width
 * @param {{ id: string | null }} chosen
 */
function draw(market, layout, width, chosen) {
  const frame = { width, margin: width < NARROW_WIDTH ? 92 : Math.min(190, width * 0.28) };
  const bands = layout.bands
    .map((band) => ({ link: band.link, element: drawBand(frame, band, layout.pixelsPerMwh) }))
    .sort((a, b) => b.link.mwh - a.link.mwh);
  /** @type {(bars: Bar[], end: End) => Parameters<typeof addTracing>[0]} */
  const column = (bars, end) =>
    bars.map((bar) => ({
      id: bar.id,
      end,
      element: drawEnd(frame, end, bar, market.areaName(bar.id)),
    }));
  const ends = [...column(layout.senders, "from"), ...column(layout.receivers, "to")];
  addTracing(ends, bands, chosen);
  return svg(
    "svg",
    { height: layout.height, role: "group", "aria-label": t("flows.title") },
    ...[...bands, ...ends].map(({ element }) => element),
  );
}

/**
 * @param {Market} market
 * @param {Line[]} lines those that carry energy
 */
export function flowDiagram(market, lines) {
  const layout = layOutFlows(lines, Math.min(380, 220 + 3 * lines.length));
  const holder = html("div", { class: "flows" });
  const chosen = { id: null };
  let drawnWidth = 0;
  // Drawn to the pixel, not scaled, so that its text keeps its size on a phone.
  holder.style.height = `${layout.height}px`;
  new ResizeObserver(() => {
    if (holder.clientWidth === 0 || holder.clientWidth === drawnWidth) return;
    drawnWidth = holder.clientWidth;
    fill(holder, draw(market, layout, drawnWidth, chosen));
  }).observe(holder);
  return holder;
}
