// Which area a view is about: a participant's own, or the one that the operator or an analyst chooses.

import { go } from "../route.js";
import { compareNames } from "../text/format.js";
import { t } from "../text/translate.js";
import { html } from "../ui/dom.js";
import { chooser } from "../ui/parts.js";

/**
 * The area and a heading that names it, or null if the market has no such area.
 * @param {import("../views.js").Context} context
 * @param {{ id: string, name: string }[]} areas
 */
export function chooseArea({ identity, day, route }, areas) {
  if (identity.role === "participant") {
    const own = areas.find(({ id }) => id === identity.area);
    return own ? { id: own.id, heading: html("h2", {}, own.name) } : null;
  }
  const sorted = [...areas].sort((a, b) => compareNames(a.name, b.name));
  const area = sorted.find(({ id }) => id === route.area) ?? sorted[0];
  if (!area) return null;
  const field = { id: "area-choice", label: t("column.area"), value: area.id };
  return { id: area.id, heading: chooser(field, sorted, (id) => go({ date: day.date, area: id })) };
}
