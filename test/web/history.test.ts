import { beforeAll, describe, expect, it } from "vitest";
import { BLOCKED } from "../daemon/fixtures.js";
import { FRIEND, Scene, soon } from "./review-scene.js";

const scene = new Scene();
const { mail } = scene;
const MARKUP = '<img src="http://pixel.test/a.png" onerror="document.title=1"><b>Prize</b>';
const MARKUP_TEXT = `<script>document.title=1</script>\n<a href="http://prizes.test/">Claim</a> http://prizes.test/\n${"w".repeat(400)}`;
const SPAM_COUNT = 56;

const rows = () => scene.page.locator(".message");
const selection = () => scene.page.getByRole("group", { name: "Selected messages" });

async function search(words: string, count: number): Promise<void> {
  await scene.open("history");
  await rows().first().waitFor();
  await scene.page.getByRole("searchbox").fill(words);
  await soon(() => rows().count()).toBe(count);
}

beforeAll(() =>
  scene.start({
    fresh: [
      ...Array.from({ length: SPAM_COUNT }, (_, n) => mail.spam({ subject: `Lottery draw ${n}` })),
      mail.spam({ from: `"<i>Desk</i>" <${BLOCKED}>`, subject: MARKUP, text: MARKUP_TEXT }),
      mail.spam({
        from: BLOCKED,
        subject: `=?utf-8?B?${Buffer.from("מבצע \u202eמיוחד ".repeat(20)).toString("base64")}?=`,
      }),
      mail.spam({
        from: "desk@jackpot.test",
        subject: "Your casino bonus",
        text: "Claim your free casino bonus, lucky winner",
      }),
      mail.spam({ from: FRIEND, subject: "An offer for the choir" }),
    ],
  }),
);

describe("the history", () => {
  it("pages and filters", async () => {
    await scene.open("history");
    await soon(() => rows().count()).toBe(50);
    await scene.button("Older").click();
    await soon(() => rows().count()).toBe(10);
    await scene.page.getByLabel("Show").selectOption("left");
    await soon(() => scene.page.locator(".subject").allTextContents()).toEqual(["An offer for the choir"]);
    expect(await rows().locator(".verdict").textContent()).toBe("Unsure");
  });

  it("keeps the search and the filter through Back and a reload", async () => {
    const { page } = scene;
    await search("choir", 1);
    await page.getByLabel("Show").selectOption("left");
    await page.getByRole("navigation").getByRole("link", { name: "Senders" }).click();
    await page.getByLabel("Senders to allow").waitFor();
    for (const comeBack of [() => page.goBack(), () => page.reload()]) {
      await comeBack();
      await soon(() => rows().count()).toBe(1);
      expect(await page.getByRole("searchbox").inputValue()).toBe("choir");
      expect(await page.getByLabel("Show").inputValue()).toBe("left");
    }
  });

  it("says of a verdict that got no answer that it may not have been done", async () => {
    await search("choir", 1);
    await scene.page.route("**/messages/verdicts", (route) => route.abort(), { times: 1 });
    await scene.button("Not spam").click();
    await soon(() => scene.page.locator("#failure").textContent()).toContain("may not have been done");
    expect(await rows().locator(".verdict").textContent()).toBe("Unsure");
  });

  it("opens a row to its reasons and text, and blocks its sender", async () => {
    await search("your casino desk@", 1);
    expect(await rows().textContent()).toContain("Moved to Junk");
    await rows().locator(".opener").click();
    expect(await rows().getByRole("group", { name: "Text" }).textContent()).toBe(
      "Claim your free casino bonus, lucky winner",
    );
    await rows().getByText("Details").click();
    expect(await rows().locator(".weights .spam li").count()).toBeGreaterThan(0);
    await scene.button("Block sender").click();
    await scene.page.getByText("New mail from this sender counts as spam.").waitFor();
    expect(await scene.product.ok(["block", "list"])).toContain("desk@jackpot.test");
  });

  it("shows markup as text, and is accessible with long and right-to-left text", async () => {
    await search(BLOCKED, 2);
    for (const opener of await rows().locator(".opener").all()) await opener.click();
    const row = scene.row("<b>Prize</b>");
    expect(await row.locator(".subject").textContent()).toBe(MARKUP);
    expect(await row.locator(".opener").textContent()).toContain("<i>Desk</i>");
    expect(await row.locator(".preview").textContent()).toContain('<a href="http://prizes.test/">Claim</a>');
    expect(await rows().locator("a, img, script, b, i").count()).toBe(0);
    expect(await scene.problems()).toEqual([]);
  });

  it("selects a range with Shift, and corrects it without asking", async () => {
    await search("Lottery draw", 50);
    await soon(() => scene.page.getByText(`${SPAM_COUNT} messages`).count()).toBe(1);
    const inJunk = scene.box.count("Junk");
    await rows().nth(1).getByRole("checkbox").click();
    await rows()
      .nth(3)
      .getByRole("checkbox")
      .click({ modifiers: ["Shift"] });
    await scene.button("Not spam", selection()).click();
    await scene.page.getByText("Learned 3 messages as good, and moved them back.").waitFor();
    expect(scene.box.count("Junk")).toBe(inJunk - 3);
    await scene.button("Undo").click();
    await soon(() => scene.box.count("Junk")).toBe(inJunk);
  });

  it("asks before a verdict on all pages, and undoes it", async () => {
    await search("Lottery draw", 50);
    await soon(() => scene.page.getByText(`${SPAM_COUNT} messages`).count()).toBe(1);
    const inJunk = scene.box.count("Junk");
    await scene.page.getByLabel("Select all").check();
    await scene.button(`Select all ${SPAM_COUNT}`).click();
    await selection().getByText(`${SPAM_COUNT} selected`).waitFor();
    await scene.button("Not spam", selection()).click();
    await scene.button("Cancel").click();
    await scene.polled();
    expect(scene.box.count("Junk")).toBe(inJunk);

    await scene.button("Not spam", selection()).click();
    await scene.button(`Yes, all ${SPAM_COUNT}`).click();
    await scene.page.getByText(`Learned ${SPAM_COUNT} messages as good`).waitFor();
    await soon(() => scene.box.count("Junk")).toBe(inJunk - SPAM_COUNT);
    await scene.button("Undo").click();
    await soon(() => scene.box.count("Junk")).toBe(inJunk);
  });
});
