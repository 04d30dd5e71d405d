import { beforeAll, describe, expect, it } from "vitest";
import { BLOCKED } from "../daemon/fixtures.js";
import { Scene, soon } from "./review-scene.js";

const scene = new Scene();
const entriesOf = (name: string) => scene.page.getByRole("list", { name }).locator("bdi").allTextContents();

beforeAll(async () => {
  await scene.startWithNoAccount();
  await scene.open("senders");
});

describe("the senders", () => {
  it("takes a pasted list", async () => {
    await scene.page.getByLabel("Senders to allow").fill("anna@example.org, ben@example.org\nexample.net");
    await scene.button("Allow").click();
    await soon(() => entriesOf("Allow list")).toEqual(["anna@example.org", "ben@example.org", "example.net"]);
    expect(await scene.product.ok(["allow", "list"])).toContain("example.net");
  });

  it("names a bad entry, adds nothing, keeps what was typed, and is accessible", async () => {
    const field = scene.page.getByLabel("Senders to block");
    await field.fill("deals.test, no@@where");
    await field.press("Enter");
    await soon(() =>
      scene.page.getByRole("region", { name: "Block list" }).getByRole("alert").textContent(),
    ).toContain("no@@where");
    expect(await field.inputValue()).toBe("deals.test, no@@where");
    expect(await entriesOf("Block list")).toEqual([BLOCKED]);
    expect(await scene.problems()).toEqual([]);
  });

  it("removes an entry, and puts it back", async () => {
    await scene.button(`Remove ${BLOCKED}`).click();
    await soon(() => entriesOf("Block list")).toEqual([]);
    expect(await scene.product.ok(["block", "list"])).not.toContain(BLOCKED);
    await scene.button("Undo").click();
    await soon(() => entriesOf("Block list")).toEqual([BLOCKED]);
  });
});
