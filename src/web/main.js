// Loads the day and the view that the address names, and keeps them current.

import { whoAmI } from "./api.js";
import { ANONYMOUS, showAccount, signInAgain } from "./frame/account.js";
import { connectDatePicker, showDay, showStatus, showTabs } from "./frame/day_bar.js";
import { failureNotice } from "./frame/notices.js";
import { awaitNews, fetchDay } from "./frame/watch.js";
import { currentRoute } from "./route.js";
import { locale, t } from "./text/translate.js";
import { byId, fill, refill } from "./ui/dom.js";
import { button, notice } from "./ui/parts.js";
import { releaseCharts } from "./ui/plot.js";
import { viewsFor } from "./views.js";

/** @import { DayStatus } from "./replies.js" */
/** @import { Context, View } from "./views.js" */

const LOADING_NOTICE_DELAY_MS = 250;

/** Aborted when a newer load starts, so that a slow reply never replaces a newer one. */
let currentLoad = new AbortController();

function translateFrame() {
  /** @type {(element: Element, attribute: string) => string} */
  const message = (element, attribute) =>
    t(/** @type {import("./text/translate.js").MessageKey} */ (element.getAttribute(attribute)));
  document.documentElement.lang = locale();
  document.title = t("frame.title");
  for (const element of document.querySelectorAll("[data-text]"))
    element.textContent = message(element, "data-text");
  for (const element of document.querySelectorAll("[data-label]"))
    element.setAttribute("aria-label", message(element, "data-label"));
}

/**
 * Follows the day's status until `signal` aborts, and reloads once the view is out of date.
 * @param {View} view
 * @param {DayStatus} drawn
 * @param {AbortSignal} signal
 */
async function watch(view, drawn, signal) {
  let day = drawn;
  while (JSON.stringify(view.dependsOn(day)) === JSON.stringify(view.dependsOn(drawn))) {
    const latest = await awaitNews(day, signal);
    if (signal.aborted) return;
    fill(byId("connection"), !latest && notice("warning", t("failure.stale")));
    if (!latest) continue;
    day = latest.day;
    showStatus(day, latest.openDay);
  }
  load();
}

/**
 * Draws the frame, and returns the view's content.
 * @param {AbortSignal} signal
 */
async function drawPage(signal) {
  const route = currentRoute();
  const [identity, { days, day, openDay }] = await Promise.all([whoAmI(), fetchDay(route.date)]);
  if (signal.aborted) return [];
  const views = viewsFor(identity);
  const view = views.find(({ id }) => id === route.view) ?? views[0];
  showAccount(identity, load);
  showDay(day.date);
  showStatus(day, openDay);
  showTabs(views, view, identity, day.date);
  /** @type {Context} */
  const context = { identity, days, day, route, reload: load, signal };
  const content = await view.draw(context);
  watch(view, day, signal);
  return content;
}

/** @param {unknown} error */
function drawFailure(error) {
  const remedy = signInAgain(error, load) ?? button(t("action.retry"), load, { id: "retry" });
  return [failureNotice(error, remedy)];
}

async function load() {
  currentLoad.abort();
  currentLoad = new AbortController();
  const { signal } = currentLoad;
  const main = byId("view");
  translateFrame();
  main.setAttribute("aria-busy", "true");
  const slow = setTimeout(() => {
    if (!signal.aborted) fill(byId("connection"), notice("busy", t("state.loading")));
  }, LOADING_NOTICE_DELAY_MS);
  const content = await drawPage(signal).catch(drawFailure);
  clearTimeout(slow);
  if (signal.aborted) return;
  refill(main, ...content);
  fill(byId("connection"));
  releaseCharts();
  main.setAttribute("aria-busy", "false");
}

byId("skip").addEventListener("click", () => byId("view").focus());
window.addEventListener("hashchange", load);
connectDatePicker();
showAccount(ANONYMOUS, load);
load();
