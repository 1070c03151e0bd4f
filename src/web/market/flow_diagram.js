// Draws who sends to whom. Pointing at an area, or choosing it, traces its own lines alone.

import { number } from "../text/format.js";
import { t } from "../text/translate.js";
import { fill, html, svg } from "../ui/dom.js";
import { COLOURS } from "../ui/palette.js";
import { sum } from "../ui/series.js";
import { layOutFlows } from "./flow_layout.js";
import { FLOW_PARTS } from "./model.js";

/** @import { Bar, End } from "./flow_layout.js" */
/** @import { Line, Market } from "./model.js" */
/** @typedef {ReturnType<typeof layOutFlows<Line>>} Layout */

/**
 * @typedef {object} Frame
 * @property {number} width
 * @property {number} margin on either side, for the labels
 * @property {number} amountWidth 0 where there is no room for amounts beside the names
 * @property {(text: string) => number} measure
 */

const BAR_WIDTH = 5;
const LABEL_GAP = 8;
const LINE_HEIGHT = 16;
const WIDEST_MARGIN = 0.33;
const NARROW_WIDTH = 480;

/**
 * Gives the labels the margins that they need, within reason.
 * @param {HTMLElement} holder
 * @param {Market} market
 * @param {Layout} layout
 * @returns {Frame}
 */
function frameFor(holder, market, { senders, receivers }) {
  const ruler = /** @type {CanvasRenderingContext2D} */ (html("canvas").getContext("2d"));
  const { fontSize, fontFamily } = getComputedStyle(holder);
  ruler.font = `${fontSize} ${fontFamily}`;
  /** @param {string} text */
  const measure = (text) => Math.ceil(ruler.measureText(text).width);
  const width = holder.clientWidth;
  const bars = [...senders, ...receivers];
  const widestAmount = Math.max(...bars.map(({ mwh }) => measure(number(mwh))));
  const amountWidth = width < NARROW_WIDTH ? 0 : widestAmount + LABEL_GAP;
  const labelWidths = bars.map(
    (bar) => measure(market.areaName(bar.id)) + (isTall(bar) ? 0 : amountWidth),
  );
  const margin = Math.min(
    Math.max(widestAmount, ...labelWidths) + LABEL_GAP,
    width * WIDEST_MARGIN,
  );
  return { width, margin, amountWidth, measure };
}

/**
 * A tall bar has its amount under its name.
 * @param {Bar} bar
 */
const isTall = ({ height }) => height >= 2 * LINE_HEIGHT;

/**
 * SVG text has no ellipsis of its own.
 * @param {Frame} frame
 * @param {string} name
 * @param {number} room
 */
function shorten({ measure }, name, room) {
  if (measure(name) <= room) return name;
  const kept = [...name];
  while (kept.length > 1 && measure(`${kept.join("")}…`) > room) kept.pop();
  return `${kept.join("")}…`;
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
function drawEnd(frame, end, bar, name) {
  const { width, margin, amountWidth } = frame;
  const middle = bar.top + bar.height / 2;
  /** @type {(distanceFromEdge: number) => number} */
  const x = (distance) => (end === "from" ? distance : width - distance);
  /** @type {(from: number, to: number, height: number) => Record<string, number>} */
  const box = (from, to, height) => ({
    x: Math.min(x(from), x(to)),
    y: middle - height / 2,
    width: to - from,
    height,
  });
  /** @type {(distance: number, drop: number) => Record<string, number | string>} */
  const at = (distance, drop) => ({
    x: x(distance),
    y: middle + drop,
    "text-anchor": end === "from" ? "end" : "start",
  });
  const amountEdge = margin - LABEL_GAP;
  const [nameEdge, drop] = isTall(bar)
    ? [amountEdge, LINE_HEIGHT / 2]
    : [amountEdge - amountWidth, 0];
  const label = t(`flows.${end}Label`, { name, mwh: number(bar.mwh) });
  return svg(
    "g",
    { class: "end", role: "button", tabindex: 0, "aria-label": label },
    svg("title", {}, label),
    svg("rect", {
      class: "target",
      ...box(0, margin + BAR_WIDTH, Math.max(bar.height, LINE_HEIGHT)),
    }),
    svg("rect", box(margin, margin + BAR_WIDTH, Math.max(bar.height, 1))),
    svg("text", at(nameEdge, -drop), shorten(frame, name, nameEdge)),
    (isTall(bar) || amountWidth > 0) &&
      svg("text", { class: "amount", ...at(amountEdge, drop) }, number(bar.mwh)),
  );
}

/**
 * Makes the areas' bars answer the pointer and the keyboard. A traced area's partners show only
 * what they trade with it.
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
      /** @param {typeof bands} some */
      const mwhOf = (some) => sum(some.map(({ link }) => (link[end] === id ? link.mwh : 0)));
      const tracedMwh = mwhOf(own);
      element.querySelector(".amount")?.replaceChildren(number(tracedMwh || mwhOf(bands)));
      element.classList.toggle("faded", traced !== null && tracedMwh === 0);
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
 * @param {Frame} frame
 * @param {{ id: string | null }} chosen
 */
function draw(market, layout, frame, chosen) {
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
    fill(holder, draw(market, layout, frameFor(holder, market, layout), chosen));
  }).observe(holder);
  return holder;
}
