// Errors and advice are written for the command line, and some are stored so. A client's user may have no terminal.

const REVIEW = "Review on Spambroom's page";
const ACCOUNTS = "Accounts on Spambroom's page";

const REWORDINGS: [command: RegExp, instead: string][] = [
  [/ ?"spambroom review --json" lists the present ones\./g, ""],
  [/run "spambroom review"/g, `answer the questions under ${REVIEW}`],
  [/in "spambroom review"/g, `under ${REVIEW}`],
  [/"spambroom review" helps/g, `Answering the questions under ${REVIEW} helps`],
  // A refusal has said so already.
  [/(?<=account login [^]*)\s*To try now, run: spambroom .*/g, ""],
  [/To sign in again, run: spambroom account login \S+/g, `Sign in again under ${ACCOUNTS}.`],
  [/you run: spambroom account login \S+/g, `you do so under ${ACCOUNTS}.`],
  [
    /run: spambroom (?:account login|sweep --retry-sign-in --account) \S+/g,
    `sign in again under ${ACCOUNTS}.`,
  ],
  [
    /Run "spambroom train" to learn from your folders again\./g,
    "The next sweep learns from your folders again.",
  ],
  [/(?:, or name yours with| To choose for good, run): spambroom config set \S+ NAME/g, ""],
  [/End any other spambroom command that .*/g, "If this lasts, restart the computer that Spambroom runs on."],
];

/** Names the place on the page where a sentence names a command. */
export function withoutCommands(sentences: string): string {
  return REWORDINGS.reduce((text, [command, instead]) => text.replace(command, instead), sentences);
}
