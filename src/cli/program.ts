import { Command } from "commander";
import * as account from "./commands/account.js";
import * as alerts from "./commands/alerts.js";
import * as allow from "./commands/allow.js";
import * as block from "./commands/block.js";
import * as config from "./commands/config.js";
import * as doctor from "./commands/doctor.js";
import * as evaluate from "./commands/eval.js";
import * as explain from "./commands/explain.js";
import * as history from "./commands/history.js";
import * as learn from "./commands/learn.js";
import * as logs from "./commands/logs.js";
import * as model from "./commands/model.js";
import * as open from "./commands/open.js";
import * as pair from "./commands/pair.js";
import * as review from "./commands/review.js";
import * as run from "./commands/run.js";
import * as score from "./commands/score.js";
import * as service from "./commands/service.js";
import * as setup from "./commands/setup.js";
import * as start from "./commands/start.js";
import * as status from "./commands/status.js";
import * as sweep from "./commands/sweep.js";
import * as train from "./commands/train.js";
import * as undo from "./commands/undo.js";

/** In the order of `--help`. Each loads what does its work only when it is run. */
const COMMANDS = [
  start,
  open,
  setup,
  account,
  train,
  sweep,
  run,
  status,
  review,
  history,
  explain,
  undo,
  learn,
  score,
  evaluate,
  model,
  allow,
  block,
  config,
  pair,
  service,
  logs,
  alerts,
  doctor,
];

export function buildProgram({ version, description }: { version: string; description: string }): Command {
  const program = new Command("spambroom")
    .description(description)
    .version(version)
    .option("-v, --verbose", "log more; twice for everything", (_, count: number) => count + 1, 0)
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride();
  for (const command of COMMANDS) command.register(program);
  return program;
}
