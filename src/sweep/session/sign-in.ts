import { createHash } from "node:crypto";
import { UserError } from "../../errors.js";
import { connect, type Connection } from "../../imap/connection.js";
import { AuthError } from "../../imap/errors.js";
import { credentialOf } from "../../providers/credentials.js";
import type { Account } from "../account.js";

/** The wait after each refusal in a row. The first is short, since servers in trouble refuse good passwords too. */
const HOLD_MINUTES = [15, 60, 6 * 60, 24 * 60];

/** The server was not asked, because it refused these same credentials a short while ago. */
export class SignInHeldError extends UserError {
  constructor(
    name: string,
    refusal: string,
    readonly until: Date,
  ) {
    super(
      `${refusal}\nSo that the provider does not lock the account, it is not tried again before ${until.toLocaleString()}.\n` +
        `To try now, run: spambroom sweep --retry-sign-in --account ${name}`,
    );
  }
}

/** Connects, unless these credentials were refused lately. The hold is shared by all processes. */
export async function signIn(
  account: Account,
  { signal }: { signal?: AbortSignal } = {},
): Promise<Connection> {
  const { facts } = account.ledger;
  const stored = facts.get("signInHold");
  const hold = stored && stored.credentials === (await credentialStamp(account, signal)) ? stored : undefined;
  if (hold && hold.until > Date.now())
    throw new SignInHeldError(account.name, hold.error, new Date(hold.until));
  let connection: Connection | undefined;
  try {
    connection = await connect(account.settings, { signal });
    facts.clear("signInHold");
    return connection;
  } catch (error) {
    connection?.destroy();
    if (error instanceof AuthError) {
      const refusals = (hold?.refusals ?? 0) + 1;
      const minutes = HOLD_MINUTES[Math.min(refusals, HOLD_MINUTES.length) - 1]!;
      const credentials = await credentialStamp(account, signal);
      facts.set("signInHold", {
        credentials,
        refusals,
        until: Date.now() + minutes * 60_000,
        error: error.message,
      });
    }
    throw error;
  }
}

/** Lets the next sign-in through, for a user who has mended the cause at the provider. */
export function liftSignInHold({ ledger }: Account): void {
  ledger.facts.clear("signInHold");
}

/** Changes when the credentials do. At 16 bits it is too short to check guesses of the password against. */
async function credentialStamp({ settings }: Account, signal?: AbortSignal): Promise<string> {
  const { host, port, user, auth, signedInAt } = settings;
  // A password from a command or the environment changes without a trace in the settings.
  const secret = auth === "password" ? await credentialOf(settings, { signal }).catch(() => null) : null;
  const digest = createHash("sha256").update(JSON.stringify(secret)).digest("hex").slice(0, 4);
  return JSON.stringify([host, port, user, auth, signedInAt, digest]);
}
