// A month in the life of a made-up mailbox, for screenshots.

import { connect } from "../../src/store/sqlite.js";
import { join } from "node:path";
import { MadeUpMail, seededRandom } from "../support/made-up-mail.js";
import { freePort } from "../support/processes.js";
import { ACCOUNT, type Desktop } from "./desktop.js";

const DAY_MS = 86_400_000;
const FRIENDS = [
  "Choir <choir@club.example>",
  "Allotments <garden@club.example>",
  "Library <library@school.example>",
];

export const UNSURE = [
  "Claim your free concert tickets",
  "Exclusive offer for the weekend",
  "Please verify your reward",
];
export const HAM = [
  "Minutes of Thursday's meeting",
  "Photos from the garden walk",
  "Rehearsal moves to the morning",
  "Train tickets for the holiday",
  "Draft budget, second version",
];
const SPAM = [
  "You are our lucky winner",
  "Urgent: unclaimed inheritance",
  "Luxury replicas at a discount",
  "Instant approval, guaranteed",
  "Your casino bonus is waiting",
];

export const PHISHING = "Your account has been limited";
export const IMITATION = "A question about your train tickets";
export const STRANGER = "Is there room in the garden workshop?";

const NOTICE = `Dear customer,

We noticed unusual activity, and your account has
been limited. Verify your account within 24 hours,
or it will be suspended:

http://paypal.com.account-review.test/verify

Thank you,
PayPal`;

const QUESTION = `Dear customer,

We have a question about the train tickets
for your holiday. Please review the report
and answer by tomorrow morning:

https://paypal.com.ticket-desk.example/review

Thanks,
PayPal`;

const OFFER = `Congratulations, you have been selected!

Claim your free tickets to the concert this weekend, and a bonus voucher
for dinner. This exclusive offer is limited, so click today:

http://prizes.test/claim

Thanks, and see you at the rehearsal tomorrow.`;

/** The sweeps all ran just now, so their entries are spread over the weeks before. */
function backdateHistory({ product }: Desktop): void {
  const ledger = connect(join(product.home, "data", "accounts", ACCOUNT, "ledger.db"), 5000);
  const random = seededRandom(3);
  for (const id of ledger.prepare("SELECT id FROM history").pluck().all()) {
    ledger
      .prepare("UPDATE history SET at = at - ? WHERE id = ?")
      .run(Math.ceil((0.1 + random() * 29) * DAY_MS), id);
  }
  ledger.close();
}

export async function fillMailbox(desktop: Desktop): Promise<void> {
  const { box, product } = desktop;
  const mail = new MadeUpMail(7);
  const hoursAgo = (hours: number): Date => new Date(Date.now() - hours * 3_600_000);
  const sweep = async (raws: string[]): Promise<void> => {
    box.deliver("INBOX", raws, { flags: "S" });
    await product.ok(["sweep"]);
  };
  box.deliver(
    "Sent",
    FRIENDS.map((to) => mail.ham({ from: box.user, to })),
    { flags: "S" },
  );
  await desktop.train(mail.hams(1100), mail.spams(400));

  const missed = Array.from({ length: 6 }, () => mail.spam({ from: FRIENDS[0] }));
  await sweep([...mail.spams(170), ...missed]);
  for (const raw of missed) await box.move(raw, "INBOX", "Junk");
  await product.ok(["sweep"]);
  backdateHistory(desktop);

  await sweep([
    ...SPAM.map((subject) => mail.spam({ subject })),
    ...HAM.map((subject, index) => mail.ham({ subject, date: hoursAgo(index * 2 + 1) })),
    mail.ham({ subject: STRANGER, from: "Ines Varga <ines@varga.example>", date: hoursAgo(4) }),
    mail.imitation({
      subject: IMITATION,
      from: "PayPal <service@receipts.example>",
      date: hoursAgo(1.5),
      text: QUESTION,
    }),
    mail.imitation({
      subject: PHISHING,
      from: "PayPal <service@account-review.test>",
      date: hoursAgo(1),
      text: NOTICE,
    }),
    ...UNSURE.map((subject, index) =>
      mail.spam({
        subject,
        from: FRIENDS[1 + (index % 2)],
        date: hoursAgo(index * 4 + 2),
        text: index ? undefined : OFFER,
      }),
    ),
  ]);
}

export async function addFailingAccount(desktop: Desktop): Promise<void> {
  await desktop.stopDaemon();
  await desktop.product.addAccount("work", desktop.box);
  await desktop.product.ok(["config", "set", "accounts.work.port", String(await freePort())]);
  await desktop.product.ok(["config", "set", "accounts.work.user", "desk@work.example"]);
  await desktop.startDaemon();
}
