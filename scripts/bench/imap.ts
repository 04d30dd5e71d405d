import { ImapProxy } from "../support/imap-proxy.js";
import { MadeUpMail } from "../support/made-up-mail.js";
import { startIsbg } from "./isbg.js";
import { count, duration, median, repeat, seconds } from "./measure.js";
import type { Rig, Row } from "./rig.js";

const NEW_MAIL = 3000;

export async function startProxy(rig: Rig): Promise<ImapProxy> {
  const proxy = await ImapProxy.start(rig.server.port);
  rig.afterwards(() => proxy.stop());
  return proxy;
}

/** A sweep of new mail, beside isbg. isbg takes minutes, so it runs once. */
export async function benchSweep(rig: Rig): Promise<Row[]> {
  let moved = 0;
  const times = await repeat(rig.runs, async () => {
    const { box, product } = await rig.trainedAccount();
    await rig.deliverNew(box, NEW_MAIL);
    const before = box.count("Junk");
    const time = await seconds(() => product.ok(["sweep"]));
    moved = box.count("Junk") - before;
    return time;
  });
  const isbg = await startIsbg(rig);
  const box = await rig.emptyMailbox();
  await rig.deliverNew(box, NEW_MAIL);
  const [ours, peer] = [median(times), await seconds(() => isbg(box))];
  return [
    {
      work: `\`sweep\`, ${count(NEW_MAIL)} new messages`,
      result:
        `${duration(ours)} (${count(moved)} moved); isbg ${duration(peer)} (${count(box.count("Junk"))} moved); ` +
        `${count(peer / ours)}× its speed`,
      target: { text: "at least 100×", met: peer / ours >= 100 },
    },
  ];
}

/** The first training, on loopback and on a slow line. */
export async function benchTraining(rig: Rig): Promise<Row[]> {
  const box = await rig.sortedMailbox(5000);
  const proxy = await startProxy(rig);
  proxy.roundTripMs = 50;
  const train = async (port: number): Promise<number> => {
    const product = rig.product();
    await product.addAccount("bench", { ...box, port });
    return seconds(() => product.ok(["train"]));
  };
  const near = median(await repeat(rig.runs, () => train(box.port)));
  const far = median(await repeat(rig.runs, () => train(proxy.port)));
  return [
    {
      work: "First training, 5,000 messages",
      result: duration(near),
      target: { text: "under 20 s", met: near < 20 },
    },
    {
      work: "The same with 50 ms of round-trip delay",
      result: `${duration(far)}; ${(far / near).toFixed(2)}× the time`,
      target: { text: "under 2×", met: far < 2 * near },
    },
  ];
}

/** What a sweep costs when nothing has happened. */
export async function benchQuiet(rig: Rig): Promise<Row[]> {
  const proxy = await startProxy(rig);
  const quietSweep = async (inbox: number): Promise<{ bytes: number; bodies: number; time: number }> => {
    const [box, product, mail] = [await rig.emptyMailbox(), rig.product(), new MadeUpMail()];
    box.deliver("INBOX", mail.hams(inbox), { flags: "S" });
    box.deliver("Junk", mail.spams(300));
    await product.addAccount("bench", { ...box, port: proxy.port });
    await product.ok(["train"]);
    await product.ok(["sweep"]);
    proxy.commands.length = proxy.bytesFromServer = 0;
    const time = await seconds(() => product.ok(["sweep"]));
    const bodies = proxy.commands.filter((command) => /BODY|BINARY|RFC822(?!\.SIZE)/.test(command)).length;
    return { bytes: proxy.bytesFromServer, bodies, time };
  };
  const [small, large] = [await quietSweep(1000), await quietSweep(100_000)];
  return [
    {
      work: "`sweep`, nothing new, Inbox of 100,000",
      result:
        `${duration(large.time)}; ${large.bodies} bodies fetched; ` +
        `${count(large.bytes)} bytes, against ${count(small.bytes)} for an Inbox of 1,000`,
      // The slack is for counts and UIDs that have more digits.
      target: { text: "no bodies, no growth", met: large.bodies === 0 && large.bytes < 1.05 * small.bytes },
    },
  ];
}
