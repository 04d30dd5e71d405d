import { beforeAll, describe, expect, it } from "vitest";
import { accessibilityProblems } from "../../scripts/support/browser.js";
import { freePort } from "../../scripts/support/processes.js";
import { writeSettings } from "../daemon/fixtures.js";
import { FRIEND, Scene, soon } from "./review-scene.js";

const scene = new Scene();
const caught = scene.mail.spam({ subject: "You are our lucky winner" });
const card = () => scene.page.getByRole("region", { name: "personal" });
const recordOf = (name: string) => card().getByRole("row", { name }).getByRole("cell").allTextContents();

beforeAll(() => scene.start({ fresh: [...scene.mail.spams(2), caught, scene.mail.spam({ from: FRIEND })] }));

describe("the overview", () => {
  it("shows the state, the record, the chart and what waits", async () => {
    await card().getByText("New spam is moved to Junk.").waitFor();
    expect(await recordOf("Spam moved")).toEqual(["3", "3"]);
    await soon(() => scene.page.locator(".legend li").allTextContents()).toEqual([
      "3 moved",
      "0 flagged",
      "1 unsure",
      "0 corrected",
    ]);
    await scene.page.getByText("1 unsure or flagged message").waitFor();
  });

  it("brings a move back, and counts that in the record", async () => {
    await scene.button("Not spam", scene.row("You are our lucky winner")).click();
    await soon(() => scene.folderOf(caught)).toBe("INBOX");
    await soon(() => recordOf("rescued from Spambroom")).toEqual(["1", "1"]);
  });

  it("saves the strictness and the mode, and says what they mean", async () => {
    await card().getByLabel("Strictness").selectOption("careful");
    await soon(() => card().locator(".settings").textContent()).toContain("a score of 95");
    await card().getByLabel("What to do with spam").selectOption("flag");
    await card().getByText("New spam is flagged and left in place.").waitFor();
    const saved = await scene.product.ok(["config", "get", "accounts.personal"]);
    expect(saved).toMatch(/strictness.*careful/);
    expect(saved).toMatch(/mode.*flag/);
  });

  it("sweeps and retrains on request", async () => {
    await scene.button("Sweep now").click();
    await card().getByText("The sweep is done.").waitFor();
    await scene.button("Retrain").click();
    await soon(() => card().getByRole("status").textContent()).toBe("The training is done.");
  });

  it("tells of an outage and its errors, leads to the account, and is accessible", async () => {
    await scene.product.ok(["config", "set", "accounts.personal.port", String(await freePort())]);
    await card().getByText("New mail is not being filtered.").waitFor();
    await scene.page.locator("#errors").waitFor();
    expect(await scene.problems()).toEqual([]);
    await scene.button("Check this account").click();
    await soon(() => scene.page.url()).toContain("#/accounts");
  });

  it("offers to add an account once there is none", async () => {
    await scene.open("");
    await card().waitFor();
    writeSettings(scene.product.home, { api: { port: Number(new URL(scene.page.url()).port) } });
    await scene.button("Add an account").waitFor();
    expect(await scene.page.getByText("Latest moves").isVisible()).toBe(false);
    expect(await accessibilityProblems(scene.page)).toEqual([]);
  });
});
