import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { globSync } from "tinyglobby";
import { expect, it } from "vitest";

/** docs/architecture.md shows the same. */
const WRITERS = {
  addresses: "learning/correspondents.ts",
  copies: "scan/locations.ts",
  excerpts: "recorder.ts",
  folders: "scan/locations.ts",
  history: "recorder.ts",
  identities: "scan/identities.ts",
  sent: "learning/correspondents.ts",
  tasks: "actions/queue.ts",
  unreadable: "scan/unreadable.ts",
  verdicts: "corrections/user-verdicts.ts",
};

const read = (file) => readFileSync(file, "utf8");
const sources = globSync("src/**/*.ts", { ignore: "src/store/**" }).map((file) => ({
  file,
  text: read(file),
}));
const filesWith = (pattern) => sources.filter(({ text }) => pattern.test(text)).map(({ file }) => file);
const stores = globSync("src/store/ledger/*.ts").filter((file) => !/(ledger|schema|facts)\.ts$/.test(file));

it("lists a writer for every table of the ledger", () => {
  expect(stores.map((file) => basename(file, ".ts")).sort()).toEqual(Object.keys(WRITERS));
});

it.each(Object.entries(WRITERS))("changes the table %s only from %s", (table, writer) => {
  const store = read(`src/store/ledger/${table}.ts`);
  const changed = [...store.matchAll(/(?:INTO|(?<!DO )UPDATE|DELETE FROM) ([a-z]+)/g)].map(
    ([, name]) => name,
  );
  expect(new Set(changed)).toEqual(new Set([table]));
  const methods = store.split(/^ {2}(?=\w+\()/m).filter((body) => body.includes("db.run("));
  const names = methods.map((body) => /^\w+/.exec(body)[0]).join("|");
  // Reached through the ledger, or taken out of it first.
  const viaLedger = new RegExp(`ledger\\.${table}\\.(${names})\\(`);
  const takenOut = new RegExp(
    `\\{[^{}]*\\b${table}\\b[^{}]*\\}(: Ledger| = [\\w.]*ledger;)[^]*\\b${table}\\.(${names})\\(`,
  );
  expect([...new Set([...filesWith(viaLedger), ...filesWith(takenOut)])]).toEqual([`src/sweep/${writer}`]);
});

it("changes each fact only from one file", () => {
  const names = [...read("src/store/ledger/facts.ts").matchAll(/^ {2}(\w+): /gm)].map(([, name]) => name);
  expect(names.length).toBeGreaterThan(10);
  for (const name of names)
    expect(filesWith(new RegExp(`facts\\.(set|clear)\\("${name}"`)), name).toHaveLength(1);
});
