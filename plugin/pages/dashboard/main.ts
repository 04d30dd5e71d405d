import type { RequestOf, ResponseOf, Route } from "../../../src/daemon/api/types.js";
import { startApp } from "../../../web/app.js";
import { call, fetchStatus, isUnknownRoute, openDaemonPage } from "../../shared/api.js";
import { text } from "../../shared/strings.js";
import { ask } from "../../shared/tasks.js";
import { problemView } from "../problem.js";
import { openMessage } from "./open-message.js";
import { thunderbirdPage } from "./thunderbird-page.js";
import { unsweptBanner } from "./unswept.js";

/** An older daemon does not count unsure mail apart. */
async function fetchDays(request: RequestOf<"GET /days">): Promise<ResponseOf<"GET /days">> {
  const { days } = await call("GET /days", request);
  return { days: days.map((day) => ({ ...day, unsure: day.unsure ?? 0 })) };
}

async function callForPages<R extends Route>(route: R, request: RequestOf<R>): Promise<ResponseOf<R>> {
  if (route === "GET /status") return fetchStatus();
  if (route === "GET /days") return fetchDays(request as RequestOf<"GET /days">);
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
