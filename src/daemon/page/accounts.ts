import { secretPlace } from "../../config/secrets.js";
import { loadSettings, type Settings } from "../../config/settings.js";
import type { Connection } from "../../imap/connection.js";
import { log } from "../../log/log.js";
import { printable } from "../../printable.js";
import { signInKind } from "../../setup/draft.js";
import { folderSettings } from "../../setup/folders.js";
import { accountWith, isSameLogin, loginsFromThunderbird } from "../../setup/login.js";
import { suggestName } from "../../setup/names.js";
import { eraseAccount } from "../../setup/remove.js";
import type { AccountWorkers } from "../account-workers.js";
import { endpoint, type Endpoints } from "../api/endpoint.js";
import { ApiError } from "../api/error.js";
import { ACCOUNT_REQUESTS as REQUESTS } from "./account-requests.js";
import { planFolders, saveFolders, supplyJunk } from "./folders.js";
import { checkedLogin, knownServer, serverOfAddress } from "./servers.js";
import { SignInAttempt } from "./sign-in-attempt.js";
import { SignInAttempts } from "./sign-in-attempts.js";
import type { AccountRoutes } from "./types.js";

type Save = AccountRoutes["POST /page/sign-ins/save"];

function storedAccount({ accounts }: Settings, name: string): Settings["accounts"][string] {
  const account = Object.hasOwn(accounts, name) ? accounts[name] : undefined;
  if (!account) throw new ApiError("not-found", `There is no account named "${printable(name)}".`);
  return account;
}

async function saveAttempt(attempt: SignInAttempt, choices: Save["request"]): Promise<Save["response"]> {
  const connection = await attempt.connected();
  const settings = loadSettings();
  const { base: login, existing } = attempt;
  // A password is stored only for the server that has accepted it, also if the settings changed meanwhile.
  if (existing ? !isSameLogin(storedAccount(settings, existing), login) : accountWith(settings, login))
    throw new ApiError(
      "invalid",
      "The accounts have changed meanwhile, and nothing was stored. Look under Accounts.",
    );
  const account = existing ?? suggestName(login.address ?? login.user, Object.keys(settings.accounts));
  const notices = choices.createJunk ? await supplyJunk(connection) : [];
  const mode = choices.mode === settings.mode ? undefined : choices.mode;
  const warning = await attempt.save(
    account,
    existing ? {} : { folders: folderSettings(choices.folders ?? {}), mode },
  );
  log.forAccount(account).info(existing ? "Signed in again on the page." : "Added on the page.");
  return { account, notices: warning ? [...notices, warning] : notices };
}

/** Adding an account, signing in to it again, choosing its folders and removing it. */
export function accountEndpoints(workers: AccountWorkers): Endpoints<AccountRoutes> {
  const attempts = new SignInAttempts();
  let lastChange: Promise<unknown> = Promise.resolve();

  /** Two accounts that are added at once must not be given the same name, and so each other's password. */
  function inTurn<T>(change: () => Promise<T>): Promise<T> {
    const result = lastChange.then(change);
    lastChange = result.catch(() => {});
    return result;
  }

  function connectionOf(account: string): Connection {
    const connection = workers.byAccount.get(account)?.connection;
    if (connection) return connection;
    throw new ApiError(
      "unavailable",
      "Spambroom is not connected to this account just now. Try again in a moment.",
    );
  }

  return {
    "GET /page/accounts": () => {
      const settings = loadSettings();
      const accounts = Object.entries(settings.accounts).map(([name, account]) => ({
        name,
        server: knownServer(settings, account),
        signIn: signInKind(account),
        secretPlace: secretPlace(name),
      }));
      return { accounts };
    },
    "POST /page/accounts/remove": endpoint(REQUESTS.account, ({ account }) =>
      inTurn(async () => {
        storedAccount(loadSettings(), account);
        const warning = await eraseAccount(account, () => workers.stopped);
        log.info(`The account "${account}" was removed on the page.`);
        return { account, notices: warning ? [warning] : [] };
      }),
    ),
    "GET /page/servers": () => {
      const settings = loadSettings();
      const servers = loginsFromThunderbird().map((login) => knownServer(settings, login));
      return { servers: servers.filter(({ existing }) => existing === null) };
    },
    "POST /page/servers/find": endpoint(REQUESTS.find, (request) =>
      "address" in request
        ? serverOfAddress(loadSettings(), request.address)
        : knownServer(loadSettings(), checkedLogin(request.login)),
    ),
    "POST /page/sign-ins": endpoint(REQUESTS.signIn, (request) => {
      const attempt =
        "account" in request
          ? new SignInAttempt(storedAccount(loadSettings(), request.account), request.proof, request.account)
          : new SignInAttempt(checkedLogin(request.login), request.proof);
      return { attempt: attempts.add(attempt) };
    }),
    "GET /page/sign-ins": endpoint(REQUESTS.attempt, ({ attempt }) => attempts.get(attempt).state),
    "POST /page/sign-ins/retry": endpoint(REQUESTS.retry, ({ attempt, trust }) => {
      attempts.get(attempt).retry(trust);
      return {};
    }),
    "POST /page/sign-ins/paste": endpoint(REQUESTS.paste, ({ attempt, address }) => {
      attempts.get(attempt).paste(address);
      return {};
    }),
    "POST /page/sign-ins/cancel": endpoint(REQUESTS.attempt, ({ attempt }) => {
      attempts.end(attempt);
      return {};
    }),
    "POST /page/sign-ins/save": endpoint(REQUESTS.save, (choices) =>
      inTurn(async () => {
        const saved = await saveAttempt(attempts.get(choices.attempt), choices);
        attempts.end(choices.attempt);
        return saved;
      }),
    ),
    "POST /page/folders/plan": endpoint(REQUESTS.planFolders, async (request) => {
      if ("attempt" in request)
        return planFolders(await attempts.get(request.attempt).connected(), request.folders ?? {});
      const { junk, sent, watch, ignore } = storedAccount(loadSettings(), request.account).folders;
      return planFolders(connectionOf(request.account), request.folders ?? { junk, sent, watch, ignore });
    }),
    "POST /page/folders/save": endpoint(REQUESTS.saveFolders, async ({ account, folders, createJunk }) => {
      const notices = createJunk ? await supplyJunk(connectionOf(account)) : [];
      await saveFolders(account, connectionOf(account), folders);
      return { account, notices };
    }),
  };
}
