import { log, select } from "@clack/prompts";
import { runningDaemons } from "../../daemon/running-daemons.js";
import { UserError } from "../../errors.js";
import { installService } from "../../service/service.js";
import { answerTo } from "../accounts/ask.js";
import { crontabLine } from "./cron.js";
import { say } from "./say.js";

export async function chooseSchedule(account: string): Promise<void> {
  if (runningDaemons().some(({ accounts }) => accounts.includes(account))) {
    return say("success", "Spambroom is already running, and now watches this account too.");
  }
  const options = [
    { value: "service", label: "Always, in the background", hint: "starts now, and at every login" },
    { value: "run", label: "When I start it" },
    { value: "cron", label: "On a schedule of my own" },
  ];
  const choice = await answerTo(select({ message: "When should Spambroom filter?", options }));
  if (choice === "run") return say("info", '"spambroom run" filters mail as it arrives, until you stop it.');
  if (choice === "cron") {
    say("info", '"spambroom sweep" filters once. For example, as one line of a crontab:');
    // Not wrapped, so that it can be copied.
    return log.message(crontabLine());
  }
  try {
    say("success", (await installService()).join("\n"));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    say("warn", error.message);
  }
}
