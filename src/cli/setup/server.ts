import { confirm, select, text } from "@clack/prompts";
import { isLoopback } from "../../imap/loopback.js";
import { printable } from "../../printable.js";
import { isHostName, type Login, loginAs } from "../../providers/login.js";
import type { Server } from "../../providers/presets.js";
import {
  addressProblem,
  describeLogin,
  findServer,
  loginsFromThunderbird,
  TLS_WORDS,
} from "../../setup/login.js";
import { answerTo } from "../accounts/ask.js";
import { say } from "./say.js";

/** Where to sign in. The user has seen the server by the time this returns. */
export async function chooseLogin(given: string | undefined): Promise<Login> {
  const imported = given === undefined ? await chooseFromThunderbird() : undefined;
  if (imported) {
    say("info", `Server: ${describeLogin(imported)}`);
    return imported;
  }
  const address = (
    given ?? (await answerTo(text({ message: "Your mail address", validate: addressProblem })))
  ).trim();
  say("step", "Looking for its server…");
  const { login, certainty, sentence } = await findServer(address);
  say(certainty === "guessed" ? "warn" : "info", sentence);
  if (certainty === "guessed") return askLogin(login);
  if (certainty === "known") return login;
  return (await answerTo(confirm({ message: `Sign in at ${login.host}?` }))) ? login : askLogin(login);
}

async function chooseFromThunderbird(): Promise<Login | undefined> {
  const logins = loginsFromThunderbird();
  if (logins.length === 0) return undefined;
  const options = logins.map(({ address, user, host }, value) => ({
    value,
    label: printable(address ?? user),
    hint: `${host}, from Thunderbird`,
  }));
  const other = { value: logins.length, label: "Another address" };
  return logins[
    await answerTo(select({ message: "Which account?", options: [...options, other], maxItems: 10 }))
  ];
}

/** Lets the user type the server, starting from what is known. */
export async function askLogin(known: Login): Promise<Login> {
  const ask = async (
    message: string,
    initialValue: string,
    isGood: (answer: string) => boolean,
    advice: string,
  ) => {
    const validate = (answer = ""): string | undefined => (isGood(answer.trim()) ? undefined : advice);
    return (await answerTo(text({ message, initialValue, validate }))).trim();
  };
  const host = await ask(
    "IMAP server",
    known.host,
    isHostName,
    "Give only its name, such as imap.example.org.",
  );
  const kinds: Server["tls"][] = isLoopback(host)
    ? ["implicit", "starttls", "none"]
    : ["implicit", "starttls"];
  const options = kinds.map((value) => ({ value, label: TLS_WORDS[value] }));
  const tls = await answerTo(select({ message: "Security", options, initialValue: known.tls }));
  const usual =
    tls === known.tls || ![143, 993].includes(known.port) ? known.port : tls === "implicit" ? 993 : 143;
  const isPort = (answer: string): boolean => /^[1-9]\d*$/.test(answer) && Number(answer) <= 65_535;
  const port = Number(await ask("Port", String(usual), isPort, "Give a number from 1 to 65535."));
  const user = await ask(
    "User name",
    known.user,
    (answer) => /^\P{Cc}+$/u.test(answer),
    "Give the name to sign in with.",
  );
  const address = known.address ?? known.user;
  return loginAs({ host, port, tls }, user, addressProblem(address) ? undefined : address);
}
