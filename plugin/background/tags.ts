import { KEYWORDS } from "../../src/daemon/api/types.js";
import { store, stored } from "../shared/storage.js";
import { text } from "../shared/strings.js";

const TAGS = [
  { verdict: "spam", color: "#E5484D", formerName: "Likely spam" },
  { verdict: "unsure", color: "#D97706", formerName: "Possible spam" },
] as const;
const TRIAL_KEY = "spambroom-trial";

const worked = (attempt: Promise<unknown>): Promise<boolean> =>
  attempt.then(
    () => true,
    () => false,
  );

/** Reading the tags would take one more permission. But Thunderbird refuses a second tag of the same name. */
async function hasTagNamed(name: string): Promise<boolean> {
  if (!(await worked(messenger.messages.tags.create(TRIAL_KEY, name, "#000000")))) return true;
  await messenger.messages.tags.delete(TRIAL_KEY);
  return false;
}

/** Names the tags after their verdicts. A name or colour that the user gave one stays. */
export async function setUpTags(): Promise<void> {
  const { tags } = messenger.messages;
  const { hasRenamedTags } = await stored();
  for (const { verdict, color, formerName } of TAGS) {
    const key = KEYWORDS[verdict];
    const name = text(`verdict_${verdict}`);
    const isOutdated = !hasRenamedTags && (await hasTagNamed(formerName));
    // The second name is for a user who has a tag called "Spam" already.
    for (const tag of [name, `${name} (Spambroom)`]) {
      if (await worked(tags.create(key, tag, color))) break;
      if (isOutdated && (await worked(tags.update(key, { tag })))) break;
    }
  }
  if (!hasRenamedTags) await store({ hasRenamedTags: true });
}
