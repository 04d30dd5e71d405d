import type { X509Certificate } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { accountFolder } from "../config/paths.js";
import { presentedCertificate } from "../imap/presented-certificate.js";
import type { Server } from "../providers/presets.js";

export const CERTIFICATE_WARNING =
  "That is normal for a bridge or a server of your own. From a public provider, it means an impostor.";

/** The certificate that the server shows, unless it has expired and so would be refused even if trusted. */
export async function certificateToOffer(server: Server): Promise<X509Certificate | undefined> {
  const certificate = await presentedCertificate(server);
  return certificate && Date.parse(certificate.validTo) >= Date.now() ? certificate : undefined;
}

/** Keeps a certificate that the user vouches for, and gives its file. */
export function keepCertificate(account: string, certificate: X509Certificate): string {
  // Not over an earlier one, under which a daemon may be about to send the stored password.
  const file = join(
    accountFolder(account),
    `certificate-${certificate.fingerprint256.replaceAll(":", "").slice(0, 16)}.pem`,
  );
  mkdirSync(accountFolder(account), { recursive: true, mode: 0o700 });
  writeFileSync(file, certificate.toString(), { mode: 0o600 });
  return file;
}
