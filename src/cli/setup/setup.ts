import { intro, outro } from "@clack/prompts";
import type { Command } from "commander";
import { accountSettings, loadSettings, type Settings } from "../../config/settings.js";
import { UsageError } from "../../errors.js";
import { saveAccount } from "../../setup/draft.js";
import { accountWith, addressProblem } from "../../setup/login.js";
import { nameProblem, suggestName } from "../../setup/names.js";
import { startSession } from "../session.js";
import { chooseFolders } from "./folders.js";
import { offerReview } from "./review.js";
import { say } from "./say.js";
import { chooseSchedule } from "./schedule.js";
import { chooseLogin } from "./server.js";
import { signInUntilAccepted } from "./sign-in.js";
import { chooseMode, trainAndShow } from "./training.js";

interface Given {
  address?: string;
  name?: string;
}

export async function setUp(given: Given, command: Command): Promise<void> {
  const settings = await startSession(command);
  const known =
    given.name !== undefined && Object.hasOwn(settings.accounts, given.name) ? given.name : undefined;
  const problem =
    (given.address !== undefined && addressProblem(given.address)) ||
    (given.name !== undefined &&
      (!known || given.address) &&
      nameProblem(given.name, Object.keys(settings.accounts)));
  if (problem) throw new UsageError(problem);

  intro("Spambroom");
  const name = known ?? (await addAccount(settings, given));
  const account = accountSettings(loadSettings(), name);
  await trainAndShow(account);
  await chooseMode(account);
  await chooseSchedule(name);
  await offerReview(accountSettings(loadSettings(), name));
  say(
    "message",
    'To correct it, drag mail into or out of Junk in any mail program.\n"spambroom open" shows what it does, and leads to the Thunderbird add-on.',
  );
  outro(`"${name}" is set up. "spambroom status" shows how it is doing.`);
}

/** Gives the name of the account, which may turn out to be there already. */
async function addAccount(settings: Settings, given: Given): Promise<string> {
  const login = await chooseLogin(given.address);
  const twin = accountWith(settings, login);
  if (twin) {
    say("info", `This is the account "${twin}", which was added before. Carrying on with it.`);
    return twin;
  }
  const name = given.name ?? suggestName(login.address ?? login.user, Object.keys(settings.accounts));
  const { stored, signIn, connection } = await signInUntilAccepted(name, login);
  const folders = await chooseFolders(connection).finally(() => connection.close());
  const warning = await saveAccount(name, { ...stored, folders }, signIn.secret);
  say("success", `Saved as the account "${name}".`);
  if (warning) say("warn", warning);
  return name;
}
