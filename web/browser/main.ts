import { startApp } from "../app.js";
import { ACCOUNT_PAGES } from "./account-pages.js";
import { accountsPage } from "./accounts.js";
import { devicesPage } from "./devices.js";
import { doctorCard } from "./doctor.js";
import { pairRequestsBanner } from "./pair-requests.js";
import { problemView } from "./problem.js";
import { call, signInByLink } from "./session.js";
import { setupPage } from "./setup/page.js";

async function main(): Promise<void> {
  let linkProblem = await signInByLink();
  // A link that is pasted into an open page changes only the fragment.
  addEventListener("hashchange", async () => (linkProblem = (await signInByLink()) ?? linkProblem));
  startApp({
    call,
    problemView: async (problem) => problemView(problem, linkProblem),
    pages: [accountsPage, devicesPage, setupPage, ...ACCOUNT_PAGES],
    firstPage: setupPage.path,
    overviewCard: doctorCard,
    banner: pairRequestsBanner,
    manageAccounts: () => (location.hash = "#/accounts"),
  });
}

void main();
