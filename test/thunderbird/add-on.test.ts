// One Thunderbird serves all of these, in order: each test goes on from where the one before it left off.

import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { MadeUpMail } from "../../scripts/support/made-up-mail.js";
import { until } from "../../scripts/support/processes.js";
import { ACCOUNT, Desktop } from "../../scripts/thunderbird/desktop.js";

const HTML = `<img src=x onerror="document.title='hacked'"><script>alert(1)</script><h1>WIN</h1>`;
const THREE = ["First of three", "Second of three", "Third of three"];
const BULBS = "Our garden workshop has tulip bulbs for the weekend.\nOrder yours tomorrow morning.";

const BADGES = { good: "rgb(21, 128, 61)", neutral: "rgb(82, 82, 91)", warning: "rgb(180, 83, 9)" };
const REGULAR = "anna@family.example";

const mail = new MadeUpMail(4);
const prize = mail.spam({ subject: "Your prize", from: "draw@prizes.test" });
// These arrive before any correction, so that what one test teaches cannot change where the next finds its mail.
const arrivals = [
  prize,
  mail.spam({ subject: "The raffle" }),
  mail.spam({ subject: HTML, from: `"<b>Bank</b>" <bank@prizes.test>` }),
  mail.spam({ subject: "Hijacked", from: "friend@club.example" }),
  mail.ham({ subject: "Tulip bulbs", text: BULBS, from: "shop@bulbs.example" }),
  mail.ham({ subject: "Tulip bulbs again", text: BULBS, from: "store@bulbs.example" }),
  mail.ham({ subject: "Newsletter", from: "news@paper.example" }),
  mail.imitation({ subject: "Imitation" }),
  mail.imitation({ subject: "Imitation from a friend", from: "PayPal <friend@club.example>" }),
  mail.ham({ subject: "From a stranger", from: "ines@varga.example" }),
  mail.ham({ subject: "From a regular", from: REGULAR }),
  mail.ham({ subject: "Hostile name", from: `"<img src=x> \u202eשלום Support" <someone@gmail.com>` }),
  ...["Minutes", "Moved offline", "Marked by the user", ...THREE].map((subject) => mail.ham({ subject })),
];

let desktop, box, product, thunderbird, window, addOn, welcome;
let failed = false;

/** How many messages on the server have this subject. */
const count = (folder, subject) =>
  box.withClient(async (client) => {
    const found = await client.search({ subject });
    const rows = found.length ? await client.fetchAll(found, { envelope: true }) : [];
    return rows.filter(({ envelope }) => envelope.subject === subject).length;
  }, folder);

async function isOnlyIn(folder, subject) {
  const other = folder === "Junk" ? "INBOX" : "Junk";
  const isThere = async () => (await count(folder, subject)) === 1 && (await count(other, subject)) === 0;
  await until(`${subject} to be in ${folder} alone`, isThere, { everyMs: 200 });
}

const corrections = async (subject) => {
  const { accounts } = await product.json(["history", "--action", "corrected"]);
  return accounts[0].entries.filter((entry) => entry.subject === subject);
};
const isCorrected = (subject) =>
  until(`${subject} to be corrected`, async () => (await corrections(subject)).length);

async function open(folder, subject) {
  await addOn.closePopup();
  await window.openFolder(folder);
  await window.select(subject);
}

async function scoreOf(folder, subject) {
  await open(folder, subject);
  return Number(await (await addOn.openPopup()).shows(".score", /\d/));
}

beforeAll(async () => {
  desktop = await Desktop.create();
  ({ box, product, thunderbird, window, addOn } = desktop);
  box.deliver("Sent", [mail.ham({ from: box.user, to: "friend@club.example" })]);
  const regulars = Array.from({ length: 5 }, () => mail.ham({ from: REGULAR }));
  await desktop.train([...mail.hams(300), ...regulars], mail.spams(150));
  box.deliver("INBOX", arrivals);
  box.deliver("Junk", [mail.spam({ subject: "Confirmed offline" })]);
  await product.ok(["sweep"]);
  await desktop.startDaemon();
  await thunderbird.start();
  welcome = await addOn.install();
}, 300_000);

afterAll(() => desktop?.remove());

// After one failure the rest would each wait out their deadlines, and say nothing new.
beforeEach(({ onTestFailed }) => {
  if (failed) throw new Error("An earlier test failed.");
  onTestFailed(() => void (failed = true));
});

test("says that it is not paired, refuses a wrong code, then pairs and matches the account", async () => {
  await open("INBOX", "Minutes");
  await addOn.button(/^Not paired$/);

  await desktop.enterCode(welcome, "WRONG");
  await welcome.shows("#error", /code/);
  await desktop.pair(welcome);
  expect(await welcome.run(`return document.querySelector("select").value`)).toBe(`Automatic: ${ACCOUNT}`);
  await addOn.button(/^Verdict: Good$/);
});

test("shows the score that the command line gives, and the reasons", async () => {
  await open("Junk", "Your prize");
  const { badge, title } = await addOn.button(/^Verdict: Spam$/);
  const { score } = await product.json(["score", "-"], { input: prize });
  expect(badge).toBe(String(Math.round(score)));
  expect(title).toBe(`Spambroom: Spam, spam score ${badge} of 100`);

  const popup = await addOn.openPopup();
  await popup.shows("h1", /^Spam$/);
  expect(await popup.texts("#sentences li")).not.toEqual([]);
  expect(await popup.texts("#reasons-spam .mail")).toEqual([]);
  await popup.click("summary");
  await popup.shows("#reasons-spam .mail", /\S/);
});

test("is green for a regular sender, and grey for a stranger", async () => {
  await open("INBOX", "From a regular");
  expect((await addOn.button(/^Verdict: Good$/)).color).toBe(BADGES.good);
  await (await addOn.openPopup()).shows("#sentences li", "You have had 5 other messages from this sender");

  await open("INBOX", "From a stranger");
  expect((await addOn.button(/^Verdict: Good$/)).color).toBe(BADGES.neutral);
  const popup = await addOn.openPopup();
  await popup.shows("[data-signal=neutral] h1", /^Good$/);
  await popup.shows("#sentences li", "no other mail from this address");
});

test("warns of an imitation, and keeps a low score out of the warning", async () => {
  await open("INBOX", "Imitation");
  expect((await addOn.button(/^(Warning signs|Verdict: Unsure)$/)).color).toBe(BADGES.warning);
  await (await addOn.openPopup()).shows("#sentences li", "PayPal, but comes from unrelated.example.");

  await open("INBOX", "Imitation from a friend");
  expect(await addOn.button(/^Warning signs$/)).toMatchObject({ badge: "!", color: BADGES.warning });
  const popup = await addOn.openPopup();
  expect(await popup.shows("header", "Warning signs")).not.toMatch(/\d/);
  await popup.click("summary");
  await popup.shows("details", /score of \d+ does not make it safe/);
  const overflows = `const { scrollWidth, clientWidth } = document.documentElement;
    return scrollWidth > clientWidth;`;
  expect(await popup.run(overflows)).toBe(false);
});

test("shows what a sentence quotes as isolated text", async () => {
  await open("INBOX", "Hostile name");
  const popup = await addOn.openPopup();
  expect(await popup.shows("#sentences bdi", "<img src=x>")).toBe("<img src=x> שלום Support");
  expect(await popup.run(`return document.querySelectorAll("img").length`)).toBe(0);
});

test("works on a message in a window of its own", async () => {
  await open("Junk", "Your prize");
  await window.inOwnWindow(async () => {
    await window.select("The raffle");
    await addOn.button(/^Verdict: Spam$/);
    await (await addOn.openPopup()).shows("#address", "draw@prizes.test");
    await addOn.closePopup();
  });
});

test("“This is spam” moves the message to Junk, raises a near-copy's score, and can be undone", async () => {
  const before = await scoreOf("INBOX", "Tulip bulbs again");

  await open("INBOX", "Tulip bulbs");
  const popup = await addOn.openPopup();
  await popup.click("#spam");
  await isOnlyIn("Junk", "Tulip bulbs");
  expect(await scoreOf("INBOX", "Tulip bulbs again")).toBeGreaterThan(before);

  await (await addOn.openPopup()).click("#undo");
  await isOnlyIn("INBOX", "Tulip bulbs");
  await open("INBOX", "Tulip bulbs");
  expect(await (await addOn.openPopup()).shows("#assessment", /\d/)).not.toContain("You said so.");
});

test("“Not spam” brings the message back, and it survives the next sweep", async () => {
  await open("Junk", "The raffle");
  await (await addOn.openPopup()).click("#ham");
  await isOnlyIn("INBOX", "The raffle");

  await product.ok(["sweep"]);
  expect([await count("INBOX", "The raffle"), await count("Junk", "The raffle")]).toEqual([1, 0]);
  expect(await corrections("The raffle")).toHaveLength(1);
  await open("INBOX", "The raffle");
  await addOn.button(/^Verdict: Good$/);
  const popup = await addOn.openPopup();
  await popup.click("#ham");
  await popup.shows("#outcome", /^Marked as good\.$/);
});

test("corrects several messages from the context menu, and undoes that by shortcut", async () => {
  const before = await box.contents("INBOX");
  await addOn.closePopup();
  await window.openFolder("INBOX");
  await window.select(...THREE);
  await window.chooseFromAddOnMenu("This is spam");
  for (const subject of THREE) await isOnlyIn("Junk", subject);

  await window.pressShortcut("u");
  for (const subject of THREE) await isOnlyIn("INBOX", subject);
  expect(await box.contents("INBOX")).toEqual(before);
});

test("blocks and allows the sender", async () => {
  await open("INBOX", "Newsletter");
  const popup = await addOn.openPopup();
  await popup.click("#block");
  await popup.shows("#outcome", "will count as spam");
  await addOn.button(/^Verdict: Spam$/);
  expect(await product.json(["config", "get", "block"])).toEqual(["news@paper.example"]);

  await popup.click("#allow");
  await popup.shows("#assessment", "You always allow this sender.");
  expect(await product.json(["config", "get", "block"])).toEqual([]);
});

test("scores and corrects mail in a local folder", async () => {
  await thunderbird.run(
    `const root = MailServices.accounts.localFoldersServer.rootFolder.QueryInterface(Ci.nsIMsgLocalMailFolder);
     root.createLocalSubfolder("Junk");
     root.createLocalSubfolder("Old").QueryInterface(Ci.nsIMsgLocalMailFolder).addMessage(args[0]);`,
    mail.spam({ subject: "Old offer" }),
  );
  await open("Local/Old", "Old offer");
  await addOn.button(/^Not protected · Spam$/);
  await window.pressShortcut("j");
  await open("Local/Junk", "Old offer");
  await (await addOn.openPopup()).shows("#assessment", "You said so.");
});

test("shows a subject full of HTML as text, and brings the message back from the dashboard", async () => {
  await open("Junk", HTML);
  const popup = await addOn.openPopup();
  const markup = `return document.querySelectorAll("main :is(img, script, b), li h1").length`;
  expect(await popup.run(markup)).toBe(0);
  await addOn.closePopup();

  const dashboard = await addOn.openDashboard("history");
  expect(await dashboard.shows(".message .subject", "WIN")).toBe(HTML);
  expect(await dashboard.run(markup)).toBe(0);
  await dashboard.click(".message [name=ham]", HTML);
  await isOnlyIn("INBOX", HTML);
});

test("gives unsure mail one verdict on tag, button, popup and dashboard, and takes a correction there", async () => {
  // The user has written to its sender, so it is at most unsure.
  await open("INBOX", "Hijacked");
  await until("the tag", async () => (await window.stateOf("Hijacked")).tags.includes("Unsure"));
  expect((await addOn.button(/^Verdict: Unsure$/)).color).toBe(BADGES.warning);
  await (await addOn.openPopup()).shows("h1", /^Unsure$/);
  await addOn.closePopup();

  const dashboard = await addOn.openDashboard("history");
  await dashboard.shows(".message", /Hijacked[^]*Unsure/);
  await dashboard.click(".message [name=spam]", "Hijacked");
  await isOnlyIn("Junk", "Hijacked");
});

test("opens a row's message, which Thunderbird has not yet seen in Junk", async () => {
  await until("the message to leave the Inbox's list", async () => {
    await window.openFolder("INBOX");
    return !(await window.subjects()).includes("Hijacked");
  });
  const dashboard = await addOn.openDashboard("history");
  await dashboard.click(".message .opener", "Hijacked");
  await dashboard.click(".detail > .row > button:first-child", "Hijacked");
  await until("the message's tab", async () => {
    const { title, folder } = await thunderbird.run(
      `const { title, message, mode } = tabmail.currentTabInfo;
       return { title, folder: mode.name === "mailMessageTab" && message?.folder.URI };`,
    );
    if (!folder) throw new Error(`The tab is ${title}. ${await dashboard.texts("#failure")}`);
    expect([title, folder]).toEqual([expect.stringContaining("Hijacked"), expect.stringMatching(/\/Junk$/)]);
    return true;
  });
  await thunderbird.run("tabmail.closeTab();");
});

test("retrains, sweeps, and sets the strictness from the dashboard", async () => {
  const dashboard = await addOn.openDashboard();
  await dashboard.shows(".health", "Filtering");
  await dashboard.click("[name=retrain]");
  await dashboard.shows(".job", "The training is done.");
  await dashboard.click("[name=sweep]");
  await dashboard.shows(".job", "The sweep is done.");

  await dashboard.fill("[name=strictness]", "eager");
  await until("the setting", async () => (await product.ok(["config", "list"])).includes("eager"));
});

test("tags flagged mail, and does not take its own keywords for the user's verdict", async () => {
  const dashboard = await addOn.openDashboard();
  await dashboard.fill("[name=mode]", "flag");
  await until("the mode", async () => /mode\W+flag/.test(await product.ok(["config", "list"])));

  // The message is open when the keywords come, as it would be if the user had marked it.
  await desktop.stopDaemon();
  await product.ok(["block", "blocked.test"]);
  box.deliver("INBOX", [mail.spam({ subject: "Flagged while open", from: "offers@blocked.test" })]);
  await open("INBOX", "Flagged while open");
  await desktop.startDaemon();
  await until("the tag and the junk state", async () => {
    await window.openFolder("INBOX");
    const { tags, junk } = await window.stateOf("Flagged while open");
    return junk && tags.includes("Spam");
  });
  await (await addOn.openPopup()).shows("#assessment", "You have blocked this sender.");
  expect(await corrections("Flagged while open")).toEqual([]);
});

test("undoes “Not spam” after its keywords have come back from the server", async () => {
  const popup = await addOn.openPopup();
  await popup.click("#ham");
  await popup.shows("#outcome", "Marked as good");
  await until("the junk state to clear", async () => {
    await window.openFolder("INBOX");
    return !(await window.stateOf("Flagged while open")).junk;
  });
  await product.ok(["sweep"]);
  await (await addOn.openPopup()).click("#undo");
  await until("the undo", async () => (await corrections("Flagged while open"))[0].undone);
  expect(await corrections("Flagged while open")).toHaveLength(1);
});

test("shows the daemon's errors on the dashboard, and clears them", async () => {
  await addOn.closePopup();
  await product.ok(["config", "set", "sweep.schedule", "0 0 31 2 *"]);
  const dashboard = await addOn.openDashboard();
  await dashboard.shows("#content li", "0 0 31 2 *");
  await dashboard.click("[name=clear]");
  await until("the errors to go", async () => (await dashboard.texts("[name=clear]")).length === 0);
  await product.ok(["config", "set", "sweep.schedule", "*/15 * * * *"]);
});

test("keeps a correction made while the daemon is down across a restart, and delivers it", async () => {
  await desktop.stopDaemon();

  await open("INBOX", "Moved offline");
  expect((await addOn.button(/^Not running$/)).title).toContain("Start menu");
  await window.pressShortcut("j");
  await isOnlyIn("Junk", "Moved offline");
  // This one is in Junk already, so no move can tell the sweeper of the verdict: only the queue can.
  await open("Junk", "Confirmed offline");
  const popup = await addOn.openPopup();
  await popup.click("#spam");
  await popup.shows("#problem", "waiting for Spambroom: 2");

  await thunderbird.quit();
  await desktop.startDaemon();
  expect(await corrections("Confirmed offline")).toEqual([]);
  await thunderbird.start();
  await isCorrected("Confirmed offline");
  await product.ok(["sweep"]);
  expect(await corrections("Moved offline")).toHaveLength(1);
});

test("learns once from Thunderbird's Spam button, and not from its automatic filter", async () => {
  await open("INBOX", "Marked by the user");
  await window.pressSpamButton();
  await isCorrected("Marked by the user");
  await addOn.button(/^Verdict: Spam$/);

  // Thunderbird's filter now knows one spam and no good mail, so it marks whatever arrives.
  // The sender is on the allow list, which keeps the sweeper from marking it first.
  box.deliver("INBOX", [mail.ham({ subject: "Marked by the filter", from: "news@paper.example" })]);
  await until("Thunderbird's filter", async () => {
    await window.openFolder("INBOX");
    const { junk, junkOrigin } = await window.stateOf("Marked by the filter");
    return junk && junkOrigin === "plugin";
  });
  await box.withClient((client) => client.messageMove({ subject: "Marked by the user" }, "Junk"));
  await product.ok(["sweep"]);
  expect(await corrections("Marked by the user")).toHaveLength(1);
  expect(await corrections("Marked by the filter")).toEqual([]);
});

test("keeps an account chosen by hand, and unpairs", async () => {
  const dashboard = await addOn.openDashboard("thunderbird");
  await dashboard.fill("#choices select", "Not swept");
  await dashboard.run("window.reloading = true; location.reload();");
  await until("the choice to be shown again", () =>
    dashboard.run(
      `return !window.reloading && document.querySelector("#choices select").value === "Not swept"`,
    ),
  );

  await dashboard.click("#unpair");
  await dashboard.shows("#problem", "not paired");
  await open("INBOX", "Minutes");
  await addOn.button(/^Not paired$/);
});
