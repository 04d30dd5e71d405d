// One Thunderbird serves all of these, in order, from a welcome page that finds no daemon.

import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { launchChromium, openSignedIn } from "../../scripts/support/browser.js";
import { ensurePrograms } from "../../scripts/support/debian.js";
import { MadeUpMail } from "../../scripts/support/made-up-mail.js";
import { until } from "../../scripts/support/processes.js";
import { Desktop } from "../../scripts/thunderbird/desktop.js";

const GREY = "rgb(82, 82, 91)";

const mail = new MadeUpMail(5);
let desktop, box, thunderbird, window, addOn, welcome, chromium;
let failed = false;

const seen = () =>
  ["INBOX", "Junk"].flatMap((folder) => box.files(folder)).filter((name) => /:2,[A-Z]*S/.test(name));
const holds = (inbox, junk) =>
  until(
    `${inbox} in the Inbox and ${junk} in Junk`,
    () => box.count("INBOX") === inbox && box.count("Junk") === junk,
  );

/** Selects the first 200 of the Inbox's 205, and opens the question about them. */
async function askAboutTwoHundred() {
  await window.openFolder("INBOX");
  await window.lists(205);
  await window.selectFirst(200);
  await window.pressShortcut("j");
  await addOn.question.shows("h1", "Mark 200 messages as spam?");
  return addOn.question;
}

beforeAll(async () => {
  await ensurePrograms({ chromium: "chromium" });
  desktop = await Desktop.create();
  ({ box, thunderbird, window, addOn } = desktop);
  await desktop.train([], []);
  await thunderbird.start();
  // As the first release left them, except that the user has renamed one.
  await thunderbird.run(
    `MailServices.tags.addTagForKey("spambroom-spam", "Likely spam", "#E5484D", "");
     MailServices.tags.addTagForKey("spambroom-unsure", "Fishy", "#D97706", "");
     server.setIntValue("spamLevel", 0);`,
  );
  welcome = await addOn.install();
}, 300_000);

afterAll(() => Promise.all([desktop?.remove(), chromium?.close()]));

// After one failure the rest would each wait out their deadlines, and say nothing new.
beforeEach(({ onTestFailed }) => {
  if (failed) throw new Error("An earlier test failed.");
  onTestFailed(() => void (failed = true));
});

test("says how to start or get Spambroom, and finds it once it runs", async () => {
  await desktop.enterPort(welcome);
  await welcome.shows("#nothing", /from the Start menu or Applications[^]*download it/);
  await desktop.startDaemon();
  await welcome.shows("#current", "Spambroom is running");
});

test("pairs by one approval on the daemon's page, and not after a refusal", async () => {
  chromium = await launchChromium();
  const page = await openSignedIn(chromium, desktop.product);
  const answer = async (name) => {
    await welcome.click("#ask");
    const number = await welcome.shows("#number", /\d/);
    await page.getByText(`the number ${number}`).waitFor();
    await page.getByRole("button", { name, exact: true }).click();
  };
  await answer("Refuse");
  await welcome.shows("#error", "refused");
  expect(await thunderbird.openedInBrowser()).toBe(`http://127.0.0.1:${desktop.apiPort}/#/devices`);
  await answer("Allow");
  await welcome.shows("#paired", "Paired");
  await chromium.close();
});

test("renames a tag of the first release, unless the user has", async () => {
  const tags = await thunderbird.run(
    `return MailServices.tags.getAllTags().filter(({ key }) => key.startsWith("spambroom")).map(({ tag }) => tag);`,
  );
  expect(tags.sort()).toEqual(["Fishy", "Spam"]);
});

test("warns of an imitation with nothing learned, and is still learning about other mail", async () => {
  // The account learns nothing from mail that it first meets in Trash.
  box.deliver("Trash", [mail.imitation({ subject: "Imitation" }), mail.ham({ subject: "Hello" })]);
  // Thunderbird lists the other folders once it has been to the Inbox.
  await window.openFolder("INBOX");
  await window.openFolder("Trash");
  await window.select("Imitation");
  await addOn.button(/^(Warning signs|Verdict: Unsure)$/);
  await (await addOn.openPopup()).shows("#sentences li", "It says that it is PayPal");
  await addOn.closePopup();

  await window.select("Hello");
  expect((await addOn.button(/^Still learning$/)).badge).toBe("?");
  const popup = await addOn.openPopup();
  await popup.shows("[data-signal=neutral] h1", /^Still learning$/);
  expect(await popup.texts(".score, details")).toEqual([]);
  await addOn.closePopup();
});

test("asks before it corrects 200 messages, and does nothing on Cancel", async () => {
  box.deliver("INBOX", mail.hams(205));
  await desktop.product.ok(["sweep"]);
  await askAboutTwoHundred();
  await addOn.closeQuestion("#cancel");
  expect([box.count("INBOX"), box.count("Junk")]).toEqual([205, 0]);
});

test.each([
  ["the daemon", false],
  ["Thunderbird, while the daemon is stopped", true],
])("has 200 messages moved and brought back by %s, and none becomes read", async (_mover, isStopped) => {
  if (isStopped) await desktop.stopDaemon();
  const question = await askAboutTwoHundred();
  await question.click("#confirm");
  await question.shows("#report", /^200 messages marked as spam\. 200 moved to (Junk|Spam)\./);
  await holds(5, 200);
  await window.lists(5);
  expect(await window.selectedCount()).toBe(0);

  await window.openFolder("Junk");
  await window.lists(200);
  await window.selectFirst(200);
  await question.click("#undo");
  await question.shows("#report", "The correction was undone.");
  await holds(205, 0);
  await addOn.closeQuestion("#close");
  expect(seen()).toEqual([]);
});

test("does not let an account that Spambroom does not sweep look protected", async () => {
  await desktop.startDaemon();
  const dashboard = await addOn.openDashboard("thunderbird");
  await dashboard.shows("#choices", box.user);
  expect(await dashboard.texts("#unswept")).toEqual([]);
  await dashboard.fill("#choices select", "Not swept");
  await dashboard.shows("#unswept", `Spambroom does not sweep ${box.user}.`);
  await dashboard.click("#unswept button");
  await until("the accounts page", async () => (await thunderbird.openedInBrowser()).endsWith("/#/accounts"));

  await window.openFolder("Trash");
  await window.select("Hello");
  await addOn.button(/^Not protected/);
  const popup = await addOn.openPopup();
  await popup.shows("#problem", `Spambroom does not sweep ${box.user}.`);
  await popup.click("#ham");
  await popup.shows("[data-signal=neutral]", "You said so.");
  expect(await addOn.button(/^Not protected$/)).toMatchObject({ badge: "!", color: GREY });
});
