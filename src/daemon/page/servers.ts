import { domainToASCII } from "node:url";
import type { Settings } from "../../config/settings.js";
import { isLoopback } from "../../imap/loopback.js";
import { printable } from "../../printable.js";
import { isHostName, loginAs } from "../../providers/login.js";
import {
  accountWith,
  addressProblem,
  describeLogin,
  findServer,
  type FoundServer,
  waysToSignIn,
} from "../../setup/login.js";
import { ApiError } from "../api/error.js";
import type { Login, ServerChoice } from "./types.js";

function choiceOf(settings: Settings, found: FoundServer): ServerChoice {
  return { ...found, ...waysToSignIn(found.login), existing: accountWith(settings, found.login) ?? null };
}

export function knownServer(settings: Settings, { user, address, ...server }: Login): ServerChoice {
  const login = loginAs(server, user, address);
  return choiceOf(settings, { login, certainty: "known", sentence: describeLogin(login) });
}

export async function serverOfAddress(settings: Settings, typed: string): Promise<ServerChoice> {
  // A copied address often brings brackets, "mailto:" or invisible marks along.
  const address = typed
    .replace(/\p{Cf}/gu, "")
    .replace(/^.*<|>\s*$/g, "")
    .trim()
    .replace(/^mailto:/i, "");
  const problem = addressProblem(address);
  if (problem) throw new ApiError("invalid", problem);
  return choiceOf(settings, await findServer(address));
}

/** A login as the user typed it, made fit to store. */
export function checkedLogin({ host, port, tls, user, address }: Login): Login {
  const plain = host.trim().replace(/^\[(.*)\]$/, "$1");
  if (!isHostName(plain)) {
    throw new ApiError(
      "invalid",
      `"${printable(host, 80)}" is not a server. Give only its name, such as imap.example.org.`,
    );
  }
  if (tls === "none" && !isLoopback(plain)) {
    throw new ApiError(
      "invalid",
      `Without encryption, your password and mail would cross the network to ${plain} in the clear. Choose TLS or STARTTLS.`,
    );
  }
  const server = { host: domainToASCII(plain) || plain, port, tls };
  return loginAs(server, user.trim(), addressProblem(address) ? undefined : address);
}
