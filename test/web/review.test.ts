import { beforeAll, describe, expect, it } from "vitest";
import { FRIENDS, Scene, soon } from "./review-scene.js";

const scene = new Scene();
const { mail } = scene;
// Each has a sender of its own, since a verdict on one message bears on its sender's others.
const senders = [...FRIENDS];
const unsure = (subject: string): string => mail.spam({ from: senders.pop(), subject });
const overlooked = mail.spam({ subject: "An overlooked jackpot" });
const offers = Object.fromEntries(
  ["one", "two", "three", "four"].map((n) => [`Offer ${n}`, unsure(`Offer ${n}`)]),
);

const subjects = () => scene.page.getByRole("list", { name: "Unsure and flagged" }).locator(".subject");
const focused = () => scene.page.locator(".message:focus-within .subject").textContent();
const foldersOf = async (names: string[]) => {
  const folders = [];
  for (const name of names) folders.push(await scene.folderOf(offers[name]!));
  return folders;
};

async function search(words: string, count: number): Promise<string[]> {
  await scene.page.getByRole("searchbox").fill(words);
  await soon(() => scene.page.locator(".message").count()).toBe(count);
  return subjects().allTextContents();
}

beforeAll(() => scene.start({ old: [overlooked], fresh: Object.values(offers) }));

describe("the review", () => {
  it("welcomes the user after set-up, and is accessible", async () => {
    await scene.open("review?first=1");
    await scene.page.getByText("me@example.org is being filtered.").waitFor();
    expect(await scene.page.locator(".welcome").textContent()).toContain("optional");
    await scene.row("An overlooked jackpot").locator(".opener").click();
    await scene.row("An overlooked jackpot").getByText("Details").click();
    await scene.row("Offer one").getByRole("checkbox").check();
    expect(await scene.problems()).toEqual([]);
  });

  it("searches questions and messages alike", async () => {
    await scene.open("review");
    expect(await search("TWO choir", 1)).toEqual(["Offer two"]);
    await scene.page.getByRole("searchbox").fill("overlooked");
    await scene.page.getByText("No message matches.").waitFor();
    expect(await scene.page.locator(".subject").allTextContents()).toEqual(["An overlooked jackpot"]);
  });

  it("moves the mail of a question that is answered, and back if the answer is changed", async () => {
    await scene.open("review");
    await scene.button("This is spam", scene.row("An overlooked jackpot")).click();
    await scene.page.getByText("Learned 1 message as spam, and moved it.").waitFor();
    expect(await scene.folderOf(overlooked)).toBe("Junk");
    await scene.button("Not spam", scene.row("An overlooked jackpot")).click();
    await soon(() => scene.folderOf(overlooked)).toBe("INBOX");
  });

  it("takes verdicts and undoes them by keyboard", async () => {
    const { keyboard } = scene.page;
    await scene.open("review");
    await scene.row("Offer one").waitFor();
    await keyboard.press("/");
    await keyboard.type("choir offer");
    await soon(() => scene.page.locator(".message").count()).toBe(4);
    const names = await subjects().allTextContents();
    for (const key of ["ArrowDown", "j", "j", "k", "Enter"]) await keyboard.press(key);
    expect(await focused()).toBe(names[1]);
    await scene.row(names[1]!).getByText("you know the sender").waitFor();

    await keyboard.press("s");
    expect(await focused()).toBe(names[2]);
    await soon(() => foldersOf(names)).toEqual(["INBOX", "Junk", "INBOX", "INBOX"]);
    await keyboard.press("u");
    await scene.page.getByText("Undone.").waitFor();
    expect(await scene.folderOf(offers[names[1]!]!)).toBe("INBOX");

    for (const key of ["x", "j", "x", "s"]) await keyboard.press(key);
    await scene.page.getByText("Learned 2 messages as spam, and moved them.").waitFor();
    await soon(async () => (await subjects().allTextContents()).sort()).toEqual(names.slice(0, 2).sort());
    await keyboard.press("n");
    await scene.page.getByText("Learned 1 message as good.").waitFor();
    await keyboard.press("u");
    await scene.page.getByText("Undone.").waitFor();
  });

  it("keeps its rows still under the pointer, and keeps focus, selection and an open row", async () => {
    await scene.open("review");
    const row = scene.row((await subjects().first().textContent())!);
    await scene.button("Not spam", row).hover();
    const before = await row.boundingBox();
    scene.box.deliver("INBOX", [unsure("A late offer")]);
    await scene.button("Show 1 new").waitFor();
    expect(await row.boundingBox()).toEqual(before);

    await row.getByRole("checkbox").check();
    await row.locator(".opener").click();
    await row.getByText("Details").click();
    await scene.polled();
    expect(await row.locator("details[open] > summary:focus").count()).toBe(1);
    await scene.button("Show 1 new").click();
    await scene.row("A late offer").waitFor();
    expect(await row.getByRole("checkbox").isChecked()).toBe(true);
    expect(await row.getByText("Spam score").isVisible()).toBe(true);
  });

  it("shows new mail by itself while nobody works in the list", async () => {
    await scene.open("review");
    await scene.row("A late offer").waitFor();
    scene.box.deliver("INBOX", [unsure("The last offer")]);
    await soon(() => scene.row("The last offer").count()).toBe(1);
  });
});
