import { Command, Option } from "commander";
import { cpus, totalmem } from "node:os";
import { parseCount } from "../../src/cli/options.js";
import { readCorpus, spamAssassinCorpus } from "../support/corpus.js";
import { ensurePrograms } from "../support/debian.js";
import { Dovecot } from "../support/dovecot.js";
import { benchAccounts, benchApi, benchDelivery, benchIdle } from "./daemon.js";
import { benchFiles, benchStore } from "./files.js";
import { benchQuiet, benchSweep, benchTraining } from "./imap.js";
import { benchHostile, benchThunderbird } from "./messages.js";
import { Rig, type Row } from "./rig.js";
import { benchScale } from "./scale.js";
import { benchWholeMailbox } from "./whole-mailbox.js";

const PARTS: Record<string, (rig: Rig) => Promise<Row[]>> = {
  files: benchFiles,
  sweep: benchSweep,
  training: benchTraining,
  delivery: benchDelivery,
  quiet: benchQuiet,
  scale: benchScale,
  mailbox: benchWholeMailbox,
  idle: benchIdle,
  accounts: benchAccounts,
  store: benchStore,
  api: benchApi,
  hostile: benchHostile,
  thunderbird: benchThunderbird,
};

const { index, only, runs, mailboxSize } = new Command("npm run bench --")
  .description("Measures Spambroom beside its peers. Needs Linux and an otherwise idle machine.")
  .option("--index <file>", "a corpus index; by default the SpamAssassin corpus is used")
  .addOption(new Option("--only <parts...>", "run only these").choices(Object.keys(PARTS)))
  .option("--runs <count>", "runs to take the median of", parseCount, 3)
  .option("--mailbox-size <count>", "messages in the part `mailbox`", parseCount, 100_000)
  .parse()
  .opts<{ index?: string; only?: string[]; runs: number; mailboxSize: number }>();

await ensurePrograms({ dovecot: "dovecot-imapd" });
const corpus = index ? readCorpus(index) : spamAssassinCorpus();
if (corpus.length === 0) throw new Error(`${index} has no lines of the form "ham PATH" or "spam PATH".`);
const server = await Dovecot.start();
const rig = new Rig(corpus, server, Math.max(1, runs), mailboxSize);

console.log(
  `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}\n`,
);
console.log("| Work | Result | Target | Met |\n|---|---|---|---|");
try {
  for (const [name, part] of Object.entries(PARTS)) {
    if (only && !only.includes(name)) continue;
    for (const { work, result, target } of await part(rig)) {
      console.log(`| ${work} | ${result} | ${target.text} | ${target.met ? "yes" : "**no**"} |`);
      if (!target.met) process.exitCode = 1;
    }
    await rig.cleanUp();
  }
} finally {
  await rig.cleanUp();
  await server.stop();
}
