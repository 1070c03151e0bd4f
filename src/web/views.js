// The views, who may open each, and when each is out of date.

import { areaView } from "./area/view.js";
import { marketView } from "./market/view.js";
import { operatorView } from "./operator/view.js";
import { submitView } from "./submit/view.js";

/** @import { DayList, DayStatus, Identity } from "./replies.js" */
/** @import { Child } from "./ui/dom.js" */

/**
 * @typedef {object} Context What a view is drawn from.
 * @property {Identity} identity
 * @property {DayList} days
 * @property {DayStatus} day
 * @property {string | undefined} wantedArea from the address
 * @property {() => void} reload
 */

/**
 * @typedef {object} View
 * @property {"market" | "area" | "submit" | "operator"} id
 * @property {Identity["role"][]} roles
 * @property {(context: Context) => Promise<Child[]>} draw
 * @property {(day: DayStatus) => unknown} dependsOn The view is drawn again when this changes.
 */

/** @param {DayStatus} day */
const wholeStatus = (day) => [day.status, day.revision, day.reason, day.missing, day.correction];

/** @type {View[]} */
const VIEWS = [
  {
    id: "market",
    roles: ["anonymous", "participant", "operator"],
    draw: marketView,
    dependsOn: wholeStatus,
  },
  { id: "area", roles: ["participant", "operator"], draw: areaView, dependsOn: wholeStatus },
  // Another area's submission must not wipe a preview that is being read.
  {
    id: "submit",
    roles: ["participant", "operator"],
    draw: submitView,
    dependsOn: (day) => day.status,
  },
  { id: "operator", roles: ["operator"], draw: operatorView, dependsOn: wholeStatus },
];

/** @param {Identity} identity */
export const viewsFor = ({ role }) => VIEWS.filter(({ roles }) => roles.includes(role));
