import { existsSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { globSync } from "tinyglobby";
import ts from "typescript";
import { describe, expect, it } from "vitest";

/** A part may import those below it. docs/architecture.md shows the same order. */
const LAYERS = [
  ["cli"],
  ["doctor", "service"],
  ["daemon"],
  ["notify", "setup"],
  ["sweep"],
  ["model", "imap"],
  ["providers"],
  ["store", "threads"],
  ["log"],
  ["config"],
  ["filter"],
  ["message"],
  ["errors.ts", "printable.ts", "progress.ts"],
];

/** `import()`, `require()`, `require.resolve()`, and the same on what `createRequire()` gives. */
const LOADER = /^(import|(require|createRequire\(.*\))(\.resolve)?)$/;

/** The expression that names a module, if this piece of syntax loads one or takes types from one. */
function moduleNamedBy(node) {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isImportTypeNode(node)) return node.argument.literal;
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (ts.isCallExpression(node) && LOADER.test(node.expression.getText())) return node.arguments[0];
}

/** An import whose name is computed has no `name`. */
function importsIn(from, text) {
  const found = [];
  const search = (node) => {
    const named = moduleNamedBy(node);
    if (named) {
      const name = ts.isStringLiteralLike(named) ? named.text : undefined;
      const to = name?.startsWith(".")
        ? posix.join(posix.dirname(from), name).replace(/\.js$/, ".ts")
        : undefined;
      found.push({ from, name, to });
    }
    ts.forEachChild(node, search);
  };
  search(ts.createSourceFile(from, text, ts.ScriptTarget.Latest, true));
  return found;
}

/** Gives at least one circle for each group of files that import each other, as "a → b → a". */
function circlesIn(imports) {
  const circles = new Set();
  const searched = new Set();
  const search = (file, path) => {
    if (path.includes(file)) circles.add([...path.slice(path.indexOf(file)), file].join(" → "));
    if (searched.has(file)) return;
    searched.add(file);
    for (const { from, to } of imports) if (from === file && to) search(to, [...path, file]);
  };
  for (const { from } of imports) search(from, []);
  return [...circles];
}

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const partOf = (file) => (file.startsWith("src/") ? file.split("/")[1] : file.split("/")[0]);
const layerOf = (file) => LAYERS.findIndex((layer) => layer.includes(partOf(file)));
const packageOf = (name) => /^(@[^/]+\/)?[^/]+/.exec(name)[0];

const sources = globSync(["src/**/*.ts", "plugin/**/*.ts", "web/**/*.ts"]);
const allImports = sources.flatMap((file) => importsIn(file, readFileSync(file, "utf8")));
const imports = allImports.filter(({ name }) => name !== undefined);
const crossing = imports.filter(({ from, to }) => to && partOf(from) !== partOf(to));

describe("imports", () => {
  it("run one way, down the layers", () => {
    expect(sources.filter((file) => file.startsWith("src/") && layerOf(file) < 0)).toEqual([]);
    const inSrc = crossing.filter(({ from }) => from.startsWith("src/"));
    expect(inSrc.length).toBeGreaterThan(0);
    expect(inSrc.filter(({ from, to }) => layerOf(to) <= layerOf(from))).toEqual([]);
  });

  it("never run in a circle", () => {
    expect(circlesIn(imports)).toEqual([]);
  });

  it.each([
    'import "./a.js";',
    "import a from './a.js';",
    'import * as a from "./a.js";',
    'import type { A } from "./a.js";',
    'import {\n  type A,\n  b,\n} from "./a.js";',
    'import a = require("./a.js");',
    'export * from "./a.js";',
    'export type { A } from "./a.js";',
    'type A = import("./a.js").A;',
    "const load = () => import(\n  `./a.js`\n);",
    'const a = require("./a.js");',
    'const a = createRequire(import.meta.url)("./a.js");',
  ])("are seen to form a circle through %j", (closing) => {
    const files = { "x/a.ts": 'import "../b.js";', "b.ts": 'import "./x/c.js";', "x/c.ts": closing };
    const found = Object.entries(files).flatMap(([file, text]) => importsIn(file, text));
    expect(circlesIn(found)).toEqual(["x/a.ts → b.ts → x/c.ts → x/a.ts"]);
  });

  it("can all be followed, except where a thread loads its task", () => {
    const unknown = allImports.filter(({ name, to }) => !name || (to && !existsSync(to)));
    expect(unknown).toEqual([{ from: "src/threads/worker.ts" }]);
  });

  it("give the add-on and the pages nothing of src but the routes' types", () => {
    const takenBy = (users) =>
      new Set(
        crossing.filter(({ from, to }) => users.test(from) && partOf(to) !== "web").map(({ to }) => to),
      );
    expect(takenBy(/^(plugin|web(?!\/browser))\//)).toEqual(new Set(["src/daemon/api/types.ts"]));
    expect(takenBy(/^web\/browser\//)).toEqual(
      new Set(["src/daemon/api/types.ts", "src/daemon/page/types.ts"]),
    );
  });

  it("keep what manages accounts out of the add-on", () => {
    const isBrowsers = (file) => file?.startsWith("web/browser/");
    expect(imports.filter(({ from, to }) => isBrowsers(to) && !isBrowsers(from))).toEqual([]);
  });

  it("keep the filter free of input and output", () => {
    const io = /^node:(fs|net|http|child_process|worker_threads)/;
    expect(imports.filter(({ from, name }) => partOf(from) === "filter" && io.test(name))).toEqual([]);
  });

  it.each([
    ["imapflow", "imap"],
    ["better-sqlite3", "store"],
    ["winston", "log"],
  ])("use %s only in %s", (library, part) => {
    const users = imports.filter(({ name }) => packageOf(name) === library).map(({ from }) => partOf(from));
    expect(new Set(users)).toEqual(new Set([part]));
  });

  it("name exactly the package's dependencies", () => {
    // What the pages use is bundled into them.
    const outside = imports.filter(
      ({ from, name, to }) => from.startsWith("src/") && !to && !name.startsWith("node:"),
    );
    const used = new Set(outside.map(({ name }) => packageOf(name)));
    expect([...used].sort()).toEqual(
      Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }).sort(),
    );
  });
});
