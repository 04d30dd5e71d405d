import { accountFolder } from "../config/paths.js";
import type { AccountSettings } from "../config/settings.js";
import { log, type Log } from "../log/log.js";
import { type Model, openModel } from "../model/model.js";
import { Ledger, ledgerFileIn } from "../store/ledger/ledger.js";

/** All that is stored for one account. Several processes may have it open at once. */
export interface Account {
  readonly name: string;
  readonly settings: AccountSettings;
  readonly ledger: Ledger;
  readonly model: Model;
  readonly log: Log;
  close(): void;
}

/** The part of a model through which it learns, which a dry run replaces. */
export type Teacher = Pick<Model, "teach" | "store" | "note" | "forget" | "setEvidence" | "reconsider">;

export function openAccount(settings: AccountSettings): Account {
  const { name } = settings;
  const accountLog = log.forAccount(name);
  const ledger = new Ledger(ledgerFileIn(accountFolder(name)), {
    onDamaged: (keptAs) =>
      accountLog.error(
        `The ledger was damaged, and is kept as ${keptAs}. ` +
          "Rescues may be forgotten, so nothing that is in the Inbox now will be moved.",
      ),
  });
  try {
    const model = openModel(name, settings);
    const close = (): void => {
      model.close();
      ledger.close();
    };
    return { name, settings, ledger, model, log: accountLog, close };
  } catch (error) {
    ledger.close();
    throw error;
  }
}
