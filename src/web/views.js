// The views, who may open each, and when each is out of date.

import { areaView } from "./area/view.js";
import { historyView } from "./history/view.js";
import { marketView } from "./market/view.js";
import { monthView } from "./month/view.js";
import { operatorView } from "./operator/view.js";
import { studiesView } from "./studies/view.js";
import { submitView } from "./submit/view.js";

/** @import { DayList, DayStatus, Identity } from "./replies.js" */
/** @import { Child } from "./ui/dom.js" */

/**
 * @typedef {object} Context What a view is drawn from.
 * @property {Identity} identity
 * @property {DayList} days
 * @property {DayStatus} day
 * @property {import("./route.js").Route} route
 * @property {() => void} reload
 * @property {AbortSignal} signal aborted when the view is left
 */

/**
 * @typedef {object} View
 * @property {"market" | "history" | "area" | "submit" | "operator" | "month" | "studies"} id
 * @property {Identity["role"][]} roles
 * @property {(context: Context) => Promise<Child[]>} draw
 * @property {(day: DayStatus) => unknown} dependsOn The view is drawn again when this changes.
 */

/** @param {DayStatus} day */
const wholeStatus = (day) => [
  day.status,
  day.revision,
  day.reason,
  day.gate_closure,
  day.review_until,
  day.missing,
  day.correction,
];

/** @type {Identity["role"][]} */
const STAFF = ["operator", "analyst"];
/** @type {Identity["role"][]} */
const ANYONE = ["anonymous", "participant", ...STAFF];

/** @type {View[]} */
const VIEWS = [
  { id: "market", roles: ANYONE, draw: marketView, dependsOn: wholeStatus },
  { id: "history", roles: ANYONE, draw: historyView, dependsOn: (day) => day.revision },
  { id: "area", roles: ["participant", ...STAFF], draw: areaView, dependsOn: wholeStatus },
  // Another area's submission must not wipe a preview that is being read.
  {
    id: "submit",
    roles: ["participant", "operator"],
    draw: submitView,
    dependsOn: (day) => day.status,
  },
  { id: "operator", roles: STAFF, draw: operatorView, dependsOn: wholeStatus },
  { id: "month", roles: STAFF, draw: monthView, dependsOn: () => null },
  { id: "studies", roles: STAFF, draw: studiesView, dependsOn: () => null },
];

/** @param {Identity} identity */
export const viewsFor = ({ role }) => VIEWS.filter(({ roles }) => roles.includes(role));
