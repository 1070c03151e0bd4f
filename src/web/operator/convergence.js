// How the game came to rest, round by round: its imbalance, the prices and the buyers' shares.

import { largestTraders } from "../market/model.js";
import { percent } from "../text/format.js";
import { t } from "../text/translate.js";
import { fill, html } from "../ui/dom.js";
import { COLOURS, SERIES_COLOURS } from "../ui/palette.js";
import { card, chooser, hint, notice, paragraph, sideBySide } from "../ui/parts.js";
import { plot } from "../ui/plot.js";
import { seriesPicker } from "../ui/series_picker.js";
import { numberAxis } from "../ui/x_axis.js";

/** @import { Market } from "../market/model.js" */
/** @import { Game, Result } from "../replies.js" */
/** @import { Series } from "../ui/plot.js" */

/**
 * @param {"imbalance" | "energy" | "certificate" | "shares"} subject
 * @param {Game} game
 * @param {Omit<import("../ui/plot.js").Axes, "title" | "x">} axes
 * @param {HTMLElement} [control]
 */
function roundsCard(subject, game, axes, control) {
  const title = t(`trace.${subject}`);
  const rounds = game.trace.map(({ round }) => round);
  const x = numberAxis(t("axis.round"), rounds, (row) => t("game.round", { round: rounds[row] }));
  const { body, toggle, show } = plot({ ...axes, title, x });
  const heading = {
    id: `trace-${subject}`,
    title,
    note: t(`trace.${subject}Note`),
    tools: [toggle],
  };
  return { element: card(heading, control, body), show };
}

/** @param {Game} game */
function imbalanceCard(game) {
  const values = game.trace.map((round) => round.imbalance_mwh);
  const logarithmic = values.some((mwh) => mwh > 0);
  const { element, show } = roundsCard("imbalance", game, {
    unit: "MWh",
    decimals: 3,
    logarithmic,
  });
  show([{ name: t("game.imbalance"), values, colour: COLOURS.ink, shape: "line" }]);
  return element;
}

/**
 * Each of a buyer's lines has a colour: solid for its green share, dashed for the other.
 * @param {Game} game
 * @param {Market} market
 * @param {string} buyer
 * @returns {Series[]}
 */
function shareSeries(game, market, buyer) {
  return market.lines
    .filter(({ to }) => to === buyer)
    .flatMap(({ id, from }, index) =>
      /** @type {const} */ (["green", "other"]).map((kind) => ({
        name: t(`trace.${kind}From`, { seller: market.areaName(from), line: id }),
        values: game.trace.map(({ shares }) => shares[id][kind] * 100),
        colour: SERIES_COLOURS[index % SERIES_COLOURS.length],
        shape: kind === "green" ? "line" : "dashed",
      })),
    );
}

/**
 * @param {Game} game
 * @param {Market} market
 * @param {string} buyer
 */
function finalSplit(game, market, buyer) {
  const sellers = Object.entries(new Map(Object.entries(game.splits)).get(buyer) ?? {})
    .filter(([, fraction]) => fraction > 0)
    .sort((a, b) => b[1] - a[1])
    .map(([seller, fraction]) => `${market.areaName(seller)} ${percent(fraction)}`);
  if (sellers.length === 0) return t("trace.boughtNothing");
  return t("trace.split", { sellers: sellers.join(t("text.listSeparator")) });
}

/**
 * @param {Game} game
 * @param {Market} market
 */
function sharesCard(game, market) {
  const buyers = market.areas.filter(({ id }) => market.lines.some(({ to }) => to === id));
  if (buyers.length === 0) return null;
  const largest = buyers.reduce((a, b) => (b.receivedMwh > a.receivedMwh ? b : a));
  const picker = chooser(
    { id: "buyer-choice", label: t("trace.buyer"), value: largest.id },
    buyers,
    choose,
  );
  const { element, show } = roundsCard("shares", game, { unit: "%", decimals: 1 }, picker);
  const split = html("p", { id: "split" });
  element.append(split);

  /** @param {string} buyer */
  function choose(buyer) {
    show(shareSeries(game, market, buyer));
    fill(split, finalSplit(game, market, buyer));
  }
  choose(largest.id);
  return element;
}

/**
 * @param {Result} result
 * @param {Market} market
 */
export function convergenceCards({ game, fallback_reason: fallback }, market) {
  if (game.trace.length === 0)
    return [
      notice(
        "neutral",
        t("trace.none"),
        fallback ? paragraph(fallback) : hint(t("trace.noneNext")),
      ),
    ];
  const axes = { unit: t("unit.price"), decimals: 2, spiky: true };
  const energy = roundsCard("energy", game, axes);
  const certificate = roundsCard("certificate", game, axes);
  const sellers = market.areas.filter((area) => area.sells_certificates);
  /** @type {(id: string, key: "energy_price" | "certificate_price") => number[]} */
  const prices = (id, key) => game.trace.map((round) => round[key][id]);
  const picker = seriesPicker(t("picker.label"), market.areas, largestTraders(market), (series) => {
    energy.show(market.areas.map((area) => series(area, prices(area.id, "energy_price"))));
    certificate.show(sellers.map((area) => series(area, prices(area.id, "certificate_price"))));
  });
  return [
    picker,
    sideBySide(energy.element, sellers.length > 0 && certificate.element),
    sideBySide(imbalanceCard(game), sharesCard(game, market)),
  ];
}
