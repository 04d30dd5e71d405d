import type { AccountSettings } from "../../config/settings.js";
import { readExcerpt } from "../../message/read.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Locations } from "../scan/locations.js";
import type { Reader } from "../scan/reader.js";
import type { Scanner } from "../scan/scanner.js";
import { mapYielding } from "../scan/yielding.js";
import type { Roles } from "../session/roles.js";

const ADDRESS_HEADERS = ["from", "to", "cc", "bcc"];

interface Parts {
  ledger: Ledger;
  settings: Pick<AccountSettings, "train">;
  roles: Pick<Roles, "sent">;
  scanner: Scanner;
  reader: Reader;
  locations: Locations;
}

/** Notes whom the user has written to since the last look at Sent, and from which addresses. */
export async function takeInSent({
  ledger,
  settings,
  roles,
  scanner,
  reader,
  locations,
}: Parts): Promise<void> {
  if (!roles.sent) return;
  const folder = await scanner.open(roles.sent);
  const uids = (await scanner.newUids(folder)).slice(-settings.train.maxPerFolder);
  const advance = reader.progress(`Reading ${folder.path}`, uids.length);
  for await (const batch of folder.fetch(uids, { headers: ADDRESS_HEADERS })) {
    reader.throwIfStopped();
    const excerpts = await mapYielding(batch.messages, ({ raw }) => readExcerpt(raw));
    ledger.transaction(() => {
      for (const { from, to } of excerpts) {
        if (from?.address) ledger.addresses.add(from.address, "own");
        for (const { address } of to) if (address) ledger.addresses.add(address, "correspondent");
      }
      if (batch.messages.length > 0) locations.advance(folder.path, batch.messages.at(-1)!.uid);
    });
    advance(batch);
  }
  locations.advance(folder.path, folder.uidNext - 1);
}
