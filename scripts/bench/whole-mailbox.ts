import { setTimeout as sleep } from "node:timers/promises";
import type { ImapProxy } from "../support/imap-proxy.js";
import type { MailUser } from "../support/mail-user.js";
import { type Started, until } from "../support/processes.js";
import type { Product } from "../support/product.js";
import { startProxy } from "./imap.js";
import { fillMailbox, FOLDER_COUNT } from "./large-mailbox.js";
import { count, duration, memoryOf, seconds } from "./measure.js";
import type { Rig, Row } from "./rig.js";

const ROUND_TRIP_MS = 50;
const FIRST_MOVE_LIMIT_MS = 300_000;
const READING_LIMIT_MS = 25 * 60_000;
const SPAM_EVERY_MS = 2000;
/** Each `status` is a process, which competes with the daemon for a core. */
const STATUS_EVERY_MS = 3000;

/** Undefined where `status` does not say. */
async function unreadFolders(product: Product): Promise<number | undefined> {
  // It exits with 1 while the account is not healthy yet.
  const { stdout } = await product.run(["status", "--json"]);
  return (JSON.parse(stdout) as { accounts: { unreadFolders?: number }[] }).accounts[0]?.unreadFolders;
}

/** Whether a new spam reached Junk in time. They keep coming, since mail that is there before training counts as old. */
async function awaitFirstMove(box: MailUser, spam: Iterator<Buffer, never>): Promise<boolean> {
  const before = box.count("Junk");
  const delivery = setInterval(() => box.deliver("INBOX", [spam.next().value]), SPAM_EVERY_MS);
  const moved = (): boolean => box.count("Junk") > before;
  const result = await until("a move", moved, { timeoutMs: FIRST_MOVE_LIMIT_MS, everyMs: 250 }).catch(
    () => false,
  );
  clearInterval(delivery);
  return result;
}

/** Waits until at most this many folders are unread, or time is up. Gives how many are. */
async function awaitReading(product: Product, atMost: number): Promise<number | undefined> {
  const deadline = performance.now() + READING_LIMIT_MS;
  for (;;) {
    const unread = await unreadFolders(product);
    if (unread === undefined || unread <= atMost || performance.now() > deadline) return unread;
    await sleep(STATUS_EVERY_MS);
  }
}

async function quietRow(product: Product, proxy: ImapProxy): Promise<Row> {
  // This one takes in what the daemon's last moves have changed.
  await product.ok(["sweep"]);
  proxy.commands.length = proxy.bytesFromServer = 0;
  const time = await seconds(() => product.ok(["sweep"]));
  const sent = (pattern: RegExp): number => proxy.commands.filter((command) => pattern.test(command)).length;
  const [fetches, opened] = [
    sent(/FETCH .*(BODY|BINARY|ENVELOPE|RFC822(?!\.SIZE))/),
    sent(/^(SELECT|EXAMINE) /),
  ];
  return {
    work: "Then a `sweep` with nothing new",
    result: `${duration(time)}; ${fetches} fetches of mail, ${opened} folders opened; ${count(proxy.bytesFromServer)} bytes`,
    target: { text: "no message, no folder", met: fetches === 0 && opened === 0 },
  };
}

/** The daemon's first reading of a large mailbox over a slow line, with a crash on the way. */
export async function benchWholeMailbox(rig: Rig): Promise<Row[]> {
  const { box, newSpam } = await fillMailbox(rig, rig.mailboxSize);
  const [proxy, product] = [await startProxy(rig), rig.product()];
  proxy.roundTripMs = ROUND_TRIP_MS;
  await product.addAccount("bench", { ...box, port: proxy.port });
  const startDaemon = (): Started => product.start(["run", "--no-api"]);

  const began = performance.now();
  const elapsed = (): number => (performance.now() - began) / 1000;
  let daemon = startDaemon();
  let peakMb = 0;
  const sampler = setInterval(() => (peakMb = Math.max(peakMb, memoryOf(daemon.child.pid))), 50);
  rig.afterwards(() => clearInterval(sampler));
  const moved = await awaitFirstMove(box, newSpam);
  const firstMove = elapsed();

  const unreadAtKill = await awaitReading(product, Math.ceil(((await unreadFolders(product)) ?? 0) / 2));
  await daemon.stop("SIGKILL");
  daemon = startDaemon();
  const unread = await awaitReading(product, 0);
  const [allRead, megabytes] = [elapsed(), proxy.bytesFromServer / 1e6];
  await daemon.stop();
  clearInterval(sampler);

  return [
    {
      work: `First spam moved, ${count(rig.mailboxSize)} messages in ${FOLDER_COUNT} folders, ${ROUND_TRIP_MS} ms of delay`,
      result: moved ? duration(firstMove) : `none in ${duration(firstMove)}`,
      target: { text: "under 60 s", met: moved && firstMove < 60 },
    },
    {
      work: "All of it read, with the daemon killed once",
      result:
        unread === undefined
          ? "`status` does not say how many folders are unread"
          : `${duration(allRead)}; ${unreadAtKill} folders unread at the kill, ${unread} at the end`,
      target: { text: "finishes", met: unread === 0 },
    },
    {
      work: "Fetched for it",
      result: `${count(megabytes)} MB`,
      target: { text: "under 500 MB", met: megabytes < 500 },
    },
    {
      work: "Peak memory of the daemon meanwhile",
      result: `${count(peakMb)} MB`,
      target: { text: "under 500 MB", met: peakMb < 500 },
    },
    await quietRow(product, proxy),
  ];
}
