// `npm run demo`: the real product against an embedded IMAP server, on the SpamAssassin public corpus.
// With `-- --open` it goes on to show the page.
import { parseArgs } from "node:util";
import { print, table } from "../../src/cli/output.js";
import { KEYWORDS } from "../../src/daemon/api/types.js";
import { type LabelledFile, readMail } from "../support/corpus.js";
import { freePort, until } from "../support/processes.js";
import { Product } from "../support/product.js";
import { demoMail } from "./mail.js";
import { DemoServer } from "./server.js";

const SORTED = 3000;
const UNSEEN = 500;

const asHeld = (mail: LabelledFile): string => readMail(mail).toString("latin1").replace(/\r?\n/g, "\r\n");

const { values: options } = parseArgs({ options: { open: { type: "boolean" } } });
const server = new DemoServer();
const product = new Product({ timeoutMs: 600_000 });

async function show(...args: string[]): Promise<void> {
  print(`\n$ spambroom ${args.join(" ")}`);
  // Started and not run, so that `product.remove` ends it after an interruption.
  const { code, stdout, stderr } = await product.start(args).finished;
  if (code !== 0) throw new Error(`It failed.\n${stderr}`);
  const lines = stdout.trimEnd().split("\n");
  // The command writes to a pipe, so it cannot know how wide the terminal is.
  const width = process.stdout.columns || Infinity;
  for (const line of lines)
    print(line.length > width && /^\d+ {2}/.test(line) ? `${line.slice(0, width - 1)}…` : line);
}

function compareWithLabels(unseen: LabelledFile[]): void {
  const flagsInInbox = new Map(server.messages("INBOX").map(({ raw, flags }) => [raw, flags]));
  const inJunk = new Set(server.messages("Junk").map(({ raw }) => raw));
  const fateOf = (raw: string): string => {
    const flags = flagsInInbox.get(raw);
    if (!flags) return inJunk.has(raw) ? "Moved to Junk" : "Lost";
    if (flags.includes(KEYWORDS.spam)) return "Flagged";
    return flags.includes(KEYWORDS.unsure) ? "Unsure" : "Left alone";
  };
  const fates = ["Moved to Junk", "Flagged", "Unsure", "Left alone", "Lost"];
  const row = (name: string, label: string): (string | number)[] => {
    const met = unseen.filter((mail) => mail.label === label).map((mail) => fateOf(asHeld(mail)));
    return [name, met.length, ...fates.map((fate) => met.filter((each) => each === fate).length)];
  };
  print("\nWhat is on the server now, against the corpus's own labels:\n");
  table([["", "Delivered", ...fates], row("Spam", "spam"), row("Good mail", "ham")]);
}

async function filterCorpus(): Promise<void> {
  const corpus = await demoMail(SORTED + UNSEEN);
  for (const mail of corpus.slice(0, SORTED)) {
    server.deliver(mail.label === "spam" ? "Junk" : "INBOX", asHeld(mail), ["\\Seen"]);
  }
  print(`A mailbox with ${SORTED} messages of the SpamAssassin corpus, sorted into Inbox and Junk.`);
  print("Mail that may be explicit is left out.");
  await product.addAccount("demo", await server.listen());
  await show("train");

  const unseen = corpus.slice(SORTED);
  for (const mail of unseen) server.deliver("INBOX", asHeld(mail));
  print(`\nThe next ${UNSEEN} messages arrive in the Inbox. Spambroom has seen none of them.`);
  await show("sweep");
  await show("explain", "1");
  compareWithLabels(unseen);
}

/** Goes on for as long as the daemon does. */
async function showPage(): Promise<void> {
  // Not the usual port, where the user's own Spambroom may be.
  const daemon = product.start(["run", "--api-port", String(await freePort())], { timeoutMs: undefined });
  const isServing = async (): Promise<boolean> =>
    (await product.start(["open", "--print"]).finished).code === 0;
  await until("the page", async () => daemon.child.exitCode !== null || (await isServing()));
  if (daemon.child.exitCode === null) {
    print("\n$ spambroom open");
    const { stdout, stderr } = await product.start(["open"]).finished;
    print(`${stderr}${stdout}\nLook around, and correct what you like. Ctrl+C ends the demo.`);
  }
  const { code, stderr } = await daemon.finished;
  if (code !== 0) throw new Error(`The daemon has stopped.\n${stderr}`);
}

// The handlers stay, so that a second Ctrl+C cannot cut the cleaning up short.
const interrupted = new Promise<void>((resolve) => {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => resolve());
});

try {
  await Promise.race([filterCorpus().then(() => (options.open ? showPage() : undefined)), interrupted]);
} finally {
  server.close();
  await product.remove();
}
print("\nNothing is kept. For your own account, run `npm start`.");
// What an interruption cut off must not go on.
process.exit();
