import { startApp } from "../app.js";
import { pairRequestsBanner } from "./pair-requests.js";
import { problemView } from "./problem.js";
import { call, signInByLink } from "./session.js";

async function main(): Promise<void> {
  let linkProblem = await signInByLink();
  // A link that is pasted into an open page changes only the fragment.
  addEventListener("hashchange", async () => (linkProblem = (await signInByLink()) ?? linkProblem));
  startApp({
    call,
    problemView: async (problem) => problemView(problem, linkProblem),
    pages: [],
    banner: pairRequestsBanner,
    manageAccounts: () => (location.hash = "#/accounts"),
  });
}

void main();
