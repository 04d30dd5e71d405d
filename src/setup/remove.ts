import { rm } from "node:fs/promises";
import { accountFolder } from "../config/paths.js";
import { eraseSecret } from "../config/secrets.js";
import { updateSettings } from "../config/settings.js";

/**
 * Erases all that is stored about an account. `daemonLetGo` waits until no daemon serves it, which would write its
 * files anew. Gives a notice if something is left.
 */
export async function eraseAccount(
  name: string,
  daemonLetGo: () => Promise<unknown>,
): Promise<string | undefined> {
  const leftInKeyring = await eraseSecret(name);
  await updateSettings((stored) => void delete stored.accounts?.[name]);
  await daemonLetGo();
  // The daemon may have stored a rotated token meanwhile.
  await eraseSecret(name);
  await rm(accountFolder(name), { recursive: true, force: true, maxRetries: 5 });
  return (
    leftInKeyring && `The keyring did not answer. Delete its entry "${leftInKeyring}" for spambroom by hand.`
  );
}
