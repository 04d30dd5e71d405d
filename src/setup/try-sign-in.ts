import type { AccountSettings } from "../config/settings.js";
import { connect, type Connection } from "../imap/connection.js";
import { RefusedError } from "../imap/errors.js";
import type { SignIn } from "./draft.js";

/** Connects and sends one command, since a server with IMAP switched off may accept the sign-in itself. */
export async function trySignIn(account: AccountSettings, { credential }: SignIn): Promise<Connection> {
  const connection = await connect(account, { credential });
  try {
    await connection.listFolders();
  } catch (error) {
    // A refusal of only this command says nothing against the sign-in.
    if (error instanceof RefusedError) return connection;
    connection.destroy();
    throw error;
  }
  return connection;
}
