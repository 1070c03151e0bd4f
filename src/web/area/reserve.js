// The spinning reserve that an area must hold, and any that it lacks.

import { number } from "../text/format.js";
import { t } from "../text/translate.js";
import { COLOURS } from "../ui/palette.js";
import { badge, card, hint } from "../ui/parts.js";
import { plot } from "../ui/plot.js";
import { energyMwh, expand, mean } from "../ui/series.js";

/** @param {import("../replies.js").AreaDay} own */
export function reserveCard({ input, reserve_price: prices, reserve_short_mw: short }) {
  if (!prices || !short) return null;
  const { load_mw: load, reserve_mw: fixed = 0 } = input.forecast;
  const fixedMw = expand(fixed, short.length);
  const needed = expand(load, short.length).map(
    (mw, period) => (input.reserve_share ?? 0) * mw + fixedMw[period],
  );
  if (!needed.some(Boolean)) return null;
  const title = t("reserve.title");
  const held = needed.map((mw, period) => mw - short[period]);
  const chart = plot({ title, unit: "MW", decimals: 1 }, [
    { name: t("reserve.held"), values: held, colour: COLOURS.units, shape: "above" },
    { name: t("quota.shortfall"), values: short, colour: COLOURS.shortage, shape: "above" },
  ]);
  const verdict = short.some(Boolean)
    ? badge("bad", t("reserve.short", { mwh: number(energyMwh(short), 1) }))
    : badge("good", t("reserve.met"));
  const price = { mean: number(mean(prices), 2), peak: number(Math.max(...prices), 2) };
  const heading = { id: "reserve", title, note: t("reserve.note"), tools: [verdict, chart.toggle] };
  return card(heading, chart.body, hint(t("reserve.price", price)));
}
