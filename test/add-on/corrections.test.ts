import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { MAX_BODY_BYTES } from "../../src/daemon/api/types.js";
import { fakeMessenger } from "./fake-messenger.js";

const INBOX = { id: "inbox", accountId: "a", name: "Inbox", path: "/INBOX", specialUse: ["inbox"] };
const JUNK = { id: "junk", accountId: "a", name: "Junk", path: "/INBOX/Junk", specialUse: ["junk"] };
const CHOSEN_JUNK = { id: "unwanted", accountId: "a", name: "Unerwünscht", path: "/INBOX/Unerw&APw-nscht" };

/** "current", "older" or "stopped". */
let daemon;
let requests, moves, size;

const messages = (count) =>
  Array.from({ length: count }, (_, id) => ({
    id,
    folder: INBOX,
    subject: `Number ${id}`,
    headerMessageId: `${id}@mail.example`,
    date: new Date(0),
  }));
const corrections = () => import("../../plugin/background/corrections.js");
const sentTo = (path) => requests.filter((request) => request.path === path).map(({ body }) => body);
const refusal = (status, code, message) => Response.json({ error: { code, message } }, { status });

beforeEach(() => {
  [daemon, requests, moves, size] = ["current", [], [], 100];
  fakeMessenger({
    pairing: { port: 1, token: "token" },
    knownAccounts: [{ name: "home", user: "me@example.org", address: null, junk: "INBOX.Unerwünscht" }],
  });
  Object.assign(messenger, {
    accounts: { list: async () => [{ id: "a", type: "imap", name: "me@example.org", identities: [] }] },
    folders: { query: async () => [INBOX, JUNK, CHOSEN_JUNK] },
    messages: { getRaw: async () => "x".repeat(size), move: async (ids, to) => moves.push([ids.length, to]) },
    tabs: { query: async () => [] },
  });
  vi.stubGlobal("fetch", async ({ pathname }, { body: json }) => {
    if (daemon === "stopped") throw new TypeError("NetworkError");
    if (json.length > MAX_BODY_BYTES) return refusal(413, "too-large", "Too large.");
    if (daemon === "older" && pathname.endsWith("/batch"))
      return refusal(404, "not-found", "There is no such route. All begin with /v1/.");
    const body = JSON.parse(json);
    requests.push({ path: pathname.replace("/v1", ""), body });
    const result = { moved: !!body.move, pending: false, error: null };
    return Response.json({ ...result, results: body.messages?.map(({ id }) => ({ id, ...result })) });
  });
});
afterEach(() => void vi.unstubAllGlobals());

test("keeps each batch within the body limit, and names the folder that Spambroom uses", async () => {
  size = 2 * 1024 * 1024;
  const outcome = await (await corrections()).correct(messages(5), "spam");
  expect(sentTo("/corrections/batch").map((batch) => batch.messages.length)).toEqual([2, 2, 1]);
  expect(outcome).toMatchObject({ corrected: 5, moved: 5, junk: ["Unerwünscht"], failures: [] });
  expect(moves).toEqual([]);
});

test("stops between batches when cancelled, and undoes just what was done", async () => {
  const { correct, undoLastCorrection } = await corrections();
  const stop = new AbortController();
  const outcome = await correct(messages(200), "spam", {
    signal: stop.signal,
    onProgress: () => stop.abort(),
  });
  expect(outcome).toMatchObject({ corrected: 50, moved: 50 });
  await undoLastCorrection();
  const ids = sentTo("/corrections/batch").flatMap((batch) => batch.messages.map(({ id }) => id));
  expect(sentTo("/corrections/undo/batch")).toEqual([{ account: "home", ids }]);
});

test("gives an older daemon one message at a time", async () => {
  daemon = "older";
  const { correct, undoLastCorrection } = await corrections();
  expect(await correct(messages(3), "spam")).toMatchObject({ corrected: 3, moved: 3 });
  await undoLastCorrection();
  expect([sentTo("/corrections").length, sentTo("/corrections/undo").length]).toEqual([3, 3]);
});

test.each(["current", "older"])(
  "moves all in one call while the daemon is stopped, and later has a %s daemon only learn them",
  async (version) => {
    daemon = "stopped";
    expect(await (await corrections()).correct(messages(120), "spam")).toMatchObject({
      queued: 120,
      moved: 120,
    });
    expect(moves).toEqual([[120, "unwanted"]]);

    daemon = version;
    await (await import("../../plugin/background/outbox.js")).deliverWaiting();
    expect(requests.flatMap(({ body }) => body.messages ?? body)).toHaveLength(120);
    expect(requests.filter(({ body }) => body.move)).toEqual([]);
  },
);
