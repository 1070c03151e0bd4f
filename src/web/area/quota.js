// The certificates that an area holds against those it owes.

import { number, percent } from "../text/format.js";
import { t } from "../text/translate.js";
import { html } from "../ui/dom.js";
import { COLOURS } from "../ui/palette.js";
import { badge, card, meter } from "../ui/parts.js";
import { table } from "../ui/table.js";

/** @param {import("../replies.js").AreaDay} own */
export function quotaCard({ input: { quota }, settlement: { quota: position } }) {
  const title = t("quota.title");
  /** @type {import("../ui/table.js").Column<"owed" | "held" | "shortfall" | "spare">[]} */
  const columns = [
    { heading: t("quota.certificates"), cell: (item) => t(`quota.${item}`) },
    { heading: "MWh", cell: (item) => number(position[`${item}_mwh`], 1) },
  ];
  if (!quota || position.owed_mwh === 0)
    return card({ id: "quota", title, note: t("quota.none") }, table(title, columns, ["held"]));

  const met = 1 - position.shortfall_mwh / position.owed_mwh;
  const terms = { share: percent(quota.share), penalty: number(quota.penalty, 2) };
  const verdict =
    position.shortfall_mwh > 0 ? badge("bad", t("quota.short")) : badge("good", t("quota.met"));
  const parts = [
    { fraction: met, colour: COLOURS.green },
    { fraction: 1 - met, colour: COLOURS.shortage },
  ];
  // Rounded down, so that a small shortfall never reads as 100%.
  const reading = percent(Math.floor(met * 1000) / 1000);
  return card(
    {
      id: "quota",
      title,
      note: t(`quota.${quota.matching ?? "day"}Terms`, terms),
      tools: [verdict],
    },
    html("div", { class: "gauge" }, meter(parts, reading)),
    table(title, columns, ["owed", "held", "shortfall", "spare"]),
  );
}
