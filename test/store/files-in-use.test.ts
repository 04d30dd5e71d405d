// A stand-in for Windows, which refuses to rename a file that another process has open.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { replaceFile } from "../../src/config/replace-file.js";
import { damagedCopies, openDatabase } from "../../src/store/database.js";
import { scratchFolder } from "./scratch.js";

const system = vi.hoisted(() => ({ refuses: () => false }));
vi.mock("node:fs", async (original) => {
  const fs = await original();
  const renameSync = (from, to) => {
    if (system.refuses()) throw Object.assign(new Error("EBUSY: resource busy or locked"), { code: "EBUSY" });
    fs.renameSync(from, to);
  };
  return { ...fs, renameSync };
});

const NOTES = ["CREATE TABLE notes (text TEXT)"];

test("a damaged database that another process has open is replaced as soon as that one next uses it", () => {
  const file = join(scratchFolder(), "notes.db");
  const filled = openDatabase(file, NOTES);
  for (let note = 0; note < 20; note++) filled.run("INSERT INTO notes VALUES (?)", "x".repeat(5000));
  filled.close();
  const bytes = readFileSync(file);
  writeFileSync(file, bytes.fill(0xff, bytes.length / 2));
  const [finder, other] = [openDatabase(file, NOTES), openDatabase(file, NOTES)];
  system.refuses = () => finder.connection.open || other.connection.open;

  const inUse = /damaged, and another Spambroom process has it open/;
  expect(() => finder.all("SELECT * FROM notes")).toThrow(inUse);
  expect(() => finder.run("INSERT INTO notes VALUES ('lost')")).toThrow(inUse);
  expect(() => openDatabase(file, NOTES)).toThrow(inUse);
  expect(damagedCopies(file)).toEqual([]);

  other.run("INSERT INTO notes VALUES ('new')");
  expect(finder.all("SELECT text FROM notes")).toEqual([{ text: "new" }]);
  expect(damagedCopies(file).map((copy) => readFileSync(copy).equals(bytes))).toEqual([true]);
  for (const database of [finder, other]) database.close();
});

test("a file that is open for a moment is replaced all the same, and one that stays open is left whole", () => {
  const [draft, file] = ["draft", "file"].map((name) => join(scratchFolder(), name));
  writeFileSync(file, "old");
  writeFileSync(draft, "new");
  system.refuses = () => true;
  expect(() => replaceFile(draft, file)).toThrow("EBUSY");
  expect(readFileSync(file, "utf8")).toBe("old");
  let refusals = 3;
  system.refuses = () => refusals-- > 0;
  replaceFile(draft, file);
  expect(readFileSync(file, "utf8")).toBe("new");
});
