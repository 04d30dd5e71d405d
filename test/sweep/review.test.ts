import { expect, test, vi } from "vitest";
import { fingerprint } from "../../src/message/fingerprint.js";
import { undo } from "../../src/sweep/corrections/undo.js";
import { recordAnswers } from "../../src/sweep/review/answers.js";
import { putRight } from "../../src/sweep/review/put-right.js";
import { listQuestions } from "../../src/sweep/review/questions.js";
import { recordOf } from "../../src/sweep/status/record.js";
import { BLOCKED, type Rig, useDovecot } from "./rig.js";

const { empty, trained } = useDovecot();

/** Has the model ask about these groups of its examples. */
function doubt({ account }: Rig, ...groups: ["spam" | "ham", ...string[]][]) {
  vi.spyOn(account.model, "questions").mockReturnValue(
    groups.map(([likely, ...raws]) => ({
      likely,
      fingerprints: raws.map((raw) => fingerprint(Buffer.from(raw))),
    })),
  );
}

/** Three messages in the Inbox and two in Junk, each on the wrong side. */
async function withMisplacedMail() {
  const rig = await empty();
  const strangers = ["a", "b", "c", "d"].map((name) => rig.mail.ham({ from: `${name}@${name}.example` }));
  rig.oldHam.push(...rig.deliver(strangers, "INBOX", "S"));
  // Mail in Junk shares an answer only with that of the same sender.
  rig.oldSpam.push(
    ...rig.deliver(
      [1, 2].map(() => rig.mail.spam({ from: "shop@deals.test" })),
      "Junk",
    ),
  );
  rig.fill();
  await rig.train();
  const [spam, good] = [rig.oldHam.slice(0, 3), rig.oldSpam.slice(0, 2)];
  doubt(rig, ["spam", ...spam], ["ham", ...good]);
  const questions = await listQuestions(rig.account);
  const answers = questions.map(({ id, likely }) => ({ id, label: likely }));
  const answer = (move: boolean) => putRight(rig.account, recordAnswers(rig.account, answers), { move });
  const places = () => [rig.count("Junk", spam), rig.count("INBOX", good)];
  return { rig, spam, good, questions, answers, answer, places };
}

test("learns the answers and leaves the server alone without consent, now and in later sweeps", async () => {
  const { rig, spam, good, questions, answer, places } = await withMisplacedMail();
  expect(questions).toMatchObject([
    { likely: "spam", folder: "INBOX", alike: 2 },
    { likely: "ham", folder: "Junk", alike: 1 },
  ]);
  const flags = async () => [await rig.flags("INBOX", spam[2]), await rig.flags("Junk", good[1])];
  const before = await flags();
  expect(await rig.commandsOf(() => answer(false))).toEqual([]);
  await rig.sweep();
  rig.box.resetUidValidity("INBOX");
  rig.box.resetUidValidity("Junk");
  await rig.sweep();
  await rig.train();
  expect([places(), await flags()]).toEqual([[0, 0], before]);
  expect([rig.learned(spam[2]), rig.learned(good[1])]).toEqual([
    { label: "spam", source: "user" },
    { label: "ham", source: "user" },
  ]);
  expect(await listQuestions(rig.account)).toEqual([]);
});

test("puts mail right over one connection, records it, and takes it back on undo", async () => {
  const { rig, spam, answer, places } = await withMisplacedMail();
  expect(await answer(false)).toMatchObject({ moved: { spam: 0, ham: 0 }, misplaced: { spam: 3, ham: 2 } });
  const connections = rig.proxy.connections;
  expect(await answer(true)).toMatchObject({ moved: { spam: 3, ham: 2 }, pending: false });
  expect([places(), rig.proxy.connections - connections]).toEqual([[3, 2], 1]);
  expect(await rig.sweep()).toMatchObject({ moved: 0, corrections: 0 });
  const entries = rig.account.ledger.history.list();
  expect(entries).toMatchObject(Array(5).fill({ action: "corrected", reason: "review" }));
  expect(recordOf(rig.account.ledger).last7Days).toMatchObject({ reported: 0, rescuedFromProvider: 2 });

  expect((await undo(rig.account, { ids: entries.map(({ id }) => id) })).takenBack).toHaveLength(5);
  expect(await rig.sweep()).toMatchObject({ moved: 0, corrections: 0 });
  expect(places()).toEqual([0, 0]);
  expect(rig.learned(spam[0])?.source).not.toBe("user");
});

test("learns mail that was deleted meanwhile, and leaves it in Trash", async () => {
  const { rig, spam, answer } = await withMisplacedMail();
  await rig.box.move(spam[1], "INBOX", "Trash");
  expect(await answer(true)).toMatchObject({ learned: { spam: 3 }, moved: { spam: 2 }, pending: false });
  await rig.sweep();
  expect([rig.count("Trash", spam), rig.learned(spam[1]).label]).toEqual([1, "spam"]);
});

test("leaves the moves to the next sweep while the server is away", async () => {
  const { rig, answer, places } = await withMisplacedMail();
  rig.proxy.onCommand = () => "cut-before";
  expect(await answer(true)).toMatchObject({ moved: { spam: 0, ham: 0 }, pending: true });
  rig.proxy.onCommand = () => undefined;
  await rig.sweep();
  expect(places()).toEqual([3, 2]);
});

test("keeps an id to the messages that were listed, and changes nothing for a wrong one", async () => {
  const { rig, spam, answers } = await withMisplacedMail();
  const { account } = rig;
  for (const id of ["0123456789ab", "../ledger"])
    expect(() => recordAnswers(account, [answers[0], { id, label: "spam" }])).toThrow(/no question.*nothing/);
  expect(() => recordAnswers(account, [answers[0], { ...answers[0], label: "ham" }])).toThrow(
    /both spam and/,
  );
  expect(account.ledger.history.list()).toEqual([]);

  await account.model.rebuild();
  doubt(rig, ["spam", ...spam, rig.oldHam[3]]);
  expect((await listQuestions(account))[0].id).not.toBe(answers[0].id);
  expect(recordAnswers(account, [answers[0]])).toHaveLength(3);
  expect(rig.learned(rig.oldHam[3])?.source).not.toBe("user");
});

test("does not junk a near-copy that the user has rescued since the listing", async () => {
  const { rig, good, answers } = await withMisplacedMail();
  await rig.box.move(good[1], "Junk", "INBOX");
  await rig.sweep();
  await putRight(rig.account, recordAnswers(rig.account, [{ ...answers[1], label: "spam" }]), { move: true });
  expect([rig.count("INBOX", good), rig.learned(good[1]).label]).toEqual([1, "ham"]);
});

test("asks apart about a correspondent's mail and its forgery", async () => {
  const rig = await empty();
  rig.fill();
  const from = "friend@example.net";
  const headers = ["Authentication-Results: mx.example.org; dmarc=fail"];
  const raws = [{ from: "a@else.test" }, { from }, { from: "b@else.test" }, { from, headers }].map((fields) =>
    rig.mail.ham(fields),
  );
  rig.deliver(raws, "INBOX", "S");
  rig.deliver([rig.mail.ham({ from: "me@example.org", to: from })], "Sent", "S");
  await rig.train();
  doubt(rig, ["spam", ...raws]);
  expect(await listQuestions(rig.account)).toMatchObject([
    { sender: "a@else.test", alike: 1 },
    { sender: from, alike: 0 },
    { sender: from, alike: 0 },
  ]);
});

test("asks a dozen questions, of both kinds", async () => {
  const rig = await trained();
  const each = (likely, raws) => raws.map((raw) => [likely, raw]);
  doubt(rig, ...each("spam", rig.oldHam.slice(0, 30)), ...each("ham", rig.oldSpam.slice(0, 10)));
  const kinds = async (limit?) => (await listQuestions(rig.account, { limit })).map(({ likely }) => likely);
  expect(await kinds()).toEqual([...Array(9).fill("spam"), ...Array(3).fill("ham")]);
  expect(await kinds(2)).toEqual(["spam", "ham"]);
  expect(await kinds(1)).toEqual(["spam"]);
});

test("joins flagged mail with its near-copies, and takes the flag off what is good", async () => {
  const rig = await trained({ ...BLOCKED, mode: "flag" });
  doubt(rig);
  const text = rig.mail.spam().split("\r\n\r\n")[1].replaceAll("\r", "");
  const alike = rig.deliver([1, 2, 3].map((n) => rig.mail.spam({ text: `${text} ${n}` })));
  rig.newSpam(1);
  await rig.sweep();
  const questions = await listQuestions(rig.account);
  expect(questions.map((question) => question.alike)).toEqual([2, 0]);
  expect(await rig.flags("INBOX", alike[0])).toContain("spambroom-spam");
  await putRight(rig.account, recordAnswers(rig.account, [{ id: questions[0].id, label: "ham" }]), {
    move: false,
  });
  expect(await rig.flags("INBOX", alike[0])).not.toContain("spambroom-spam");
});
