// The masthead's controls: the language, and signing in with a token.

import { RequestFailure, signIn, signOut } from "../api.js";
import { switchLanguage, t } from "../text/translate.js";
import { ask } from "../ui/dialog.js";
import { byId, fill, html, refill } from "../ui/dom.js";
import { button, hint, notice } from "../ui/parts.js";
import { failureNotice } from "./notices.js";

/** @import { Identity } from "../replies.js" */

/** @type {Identity} */
export const ANONYMOUS = { role: "anonymous", area: null };

/** @param {unknown} error */
const isBadToken = (error) => error instanceof RequestFailure && error.problem?.status === 401;

/** @param {() => void} reload */
function askForToken(reload) {
  const input = html("input", {
    id: "token",
    type: "password",
    autocomplete: "off",
    required: true,
  });
  const body = [html("label", {}, t("account.token"), input), hint(t("account.help"))];
  ask({ title: t("account.signIn"), confirm: t("account.signIn") }, body, async () => {
    const token = input.value.trim();
    const refusal = notice("bad", t("account.refused"));
    if (!/^[!-~]+$/.test(token)) return refusal; // no header could carry it
    try {
      await signIn(token);
    } catch (error) {
      return isBadToken(error) ? refusal : failureNotice(error);
    }
    reload();
    return null;
  });
}

/**
 * The remedy if `error` means that the token was revoked; otherwise null.
 * @param {unknown} error
 * @param {() => void} reload
 */
export function signInAgain(error, reload) {
  if (!isBadToken(error)) return null;
  const restart = () => {
    signOut();
    reload();
    askForToken(reload);
  };
  return button(t("account.signInAgain"), restart, { id: "retry" });
}

/**
 * @param {Identity} identity
 * @param {() => void} reload
 */
export function showAccount(identity, reload) {
  const translate = () => {
    switchLanguage();
    showAccount(identity, reload);
    reload();
  };
  const leave = () => {
    signOut();
    showAccount(ANONYMOUS, reload);
    fill(byId("view")); // at once, even if the daemon is slow to answer
    reload();
  };
  const { role, area } = identity;
  const session = { id: "session", class: "small" };
  const language = { id: "language", class: "small", lang: t("frame.otherLanguageTag") };
  refill(
    byId("account"),
    role !== "anonymous" && html("span", { id: "who" }, t(`role.${role}`, { area: area ?? "" })),
    button(t("frame.otherLanguage"), translate, language),
    role === "anonymous"
      ? button(t("account.signIn"), () => askForToken(reload), session)
      : button(t("account.signOut"), leave, session),
  );
}
