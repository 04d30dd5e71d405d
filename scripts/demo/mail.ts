// The corpus is real mail, pornographic spam included, and the demo may well be shown to others.
import { readExcerpt } from "../../src/message/read.js";
import { type LabelledFile, readMail, spamAssassinCorpus } from "../support/corpus.js";

const ANYWHERE = `
  porn sex(?!t) xxx fuck erotic orgasm masturb blowjob hardcore lesbian incest bestial fetish slut whore puss(y|ies)
  penis penile vagina nude nudity naked horny viagra hentai lolita playboy bondage dildo ejaculat pheromone cumshot
  bukkake semen intercourse teens shit piss bitch bastard asshole arsehole nigger`;

const AT_WORD_START = `
  adult teen breast boob erection impoten libido aphrodis enlarge orgy orgies voyeur kinky naughty raunch smut
  stripper striptease lingerie panties babes chicks hotties housewi[fv]e schoolgirl co-?eds webcam escort swinger
  seduc arous genital testic nipple vibrator barely.legal uncensored x-rated rape[ds]?\\b rapist`;

const WHOLE_WORD = "anal ass cocks? cum cunts? dicks? tits? titties sucks? sucking virgins? girls singles";

/** Harmless in good mail, and in spam the way to say it without saying it. */
const HINTS = `
  wom[ae]n girl lad(y|ies) lover love.life inches thickness bigger too.small increased?.size stamina potency intimate
  dating rencontre flirt pleasure bedroom tonight britney pics?\\b [fp]h?otos?\\b cams?\\b wanna freak fisted fags?\\b
  endowed satisfy.me man.like.you doctor.approved your.drive hi.\\w+,`;

const anyOf = (words: string): string => `(?:${words.trim().split(/\s+/).join("|")})`;

const EXPLICIT = new RegExp(
  [
    anyOf(ANYWHERE),
    `\\b${anyOf(AT_WORD_START)}`,
    `\\b${anyOf(WHOLE_WORD)}\\b`,
    // Spelled to get past a list like this one.
    "\\b(?:p[0*]rn|pr0n|s[3*]x|f[*.#@_-]+c?k)",
  ].join("|"),
  "i",
);

const HINTED = new RegExp(`\\b${anyOf(HINTS)}`, "i");

/** Makes "word" of "w*o*r*d". */
const closeGaps = (text: string): string =>
  text.replace(/\b(?:[a-z][^a-z\d]){2,}[a-z]\b/gi, (spaced) => spaced.replace(/[^a-z]/gi, ""));

/** The words are English, so they vouch for nothing in another script. */
const OTHER_SCRIPT = /[^\p{Script=Latin}\p{Script=Common}]|[\u00a1-\u00ff]{4}/u;

/** Spam with fewer characters is a picture or a link, and no word tells of what. */
const LEAST_TEXT = 100;

/** Looks at all that the page can show of a message, the words among its reasons included. Errs towards no. */
export async function isFitToShow(raw: Buffer, label: LabelledFile["label"]): Promise<boolean> {
  const { subject, from, replyTo, text, hiddenText, comments, links, parts } = await readExcerpt(raw);
  const shown = [JSON.stringify([from, replyTo, links, parts]), subject, text, hiddenText, comments].join(
    " ",
  );
  if (EXPLICIT.test(shown) || EXPLICIT.test(closeGaps(shown)) || OTHER_SCRIPT.test(shown)) return false;
  if (label === "ham") return true;
  return text.length >= LEAST_TEXT && !HINTED.test(`${subject} ${from?.name} ${text}`);
}

/** The first messages that are fit to show, in arrival order. A stricter rule reaches later mail: read what it adds. */
export async function demoMail(count: number): Promise<LabelledFile[]> {
  const chosen: LabelledFile[] = [];
  for (const mail of spamAssassinCorpus()) {
    if (chosen.length === count) break;
    if (await isFitToShow(readMail(mail), mail.label)) chosen.push(mail);
  }
  return chosen;
}
