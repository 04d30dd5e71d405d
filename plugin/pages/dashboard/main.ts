import type { RequestOf, ResponseOf, Route } from "../../../src/daemon/api/types.js";
import { startApp } from "../../../web/app.js";
import { call, fetchStatus, isUnknownRoute, openDaemonPage } from "../../shared/api.js";
import { text } from "../../shared/strings.js";
import { ask } from "../../shared/tasks.js";
import { problemView } from "../problem.js";
import { openMessage } from "./open-message.js";
import { thunderbirdPage } from "./thunderbird-page.js";
import { unsweptBanner } from "./unswept.js";

async function callForPages<R extends Route>(route: R, request: RequestOf<R>): Promise<ResponseOf<R>> {
  if (route === "GET /status") return fetchStatus();
  return call(route, request).catch((error: unknown) => {
    throw isUnknownRoute(error) ? new Error(text("needsNewerDaemon")) : error;
  });
}

startApp({
  call: callForPages,
  problemView,
  pages: [thunderbirdPage],
  banner: unsweptBanner,
  manageAccounts: () => void openDaemonPage("accounts"),
  openMessage,
  changed: () => void ask("refreshButtons"),
});
