/** Names that Windows keeps for devices, with any extension. */
const RESERVED = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;
const MAX_LENGTH = 64;
const MAX_FOLDER_NAME_LENGTH = 200;

/** Why a new account cannot have this name, which becomes the name of its folder. */
export function nameProblem(name: string, taken: string[]): string | undefined {
  if (!/^[\p{L}\p{N}][\p{L}\p{M}\p{N}._@+-]*$/u.test(name) || name.endsWith(".")) {
    return "An account's name begins with a letter or digit, and has only letters, digits and . _ @ + -";
  }
  if (name.length > MAX_LENGTH || encodeURIComponent(name).length > MAX_FOLDER_NAME_LENGTH) {
    return "That name is too long for an account.";
  }
  if (RESERVED.test(name) || name in Object.prototype) return `"${name}" cannot be the name of an account.`;
  // Many file systems do not tell letter cases apart.
  const twin = taken.find((other) => other.toLowerCase() === name.toLowerCase());
  return (
    twin &&
    `There is already an account named "${twin}". Choose another name, or use "account login" or "account remove".`
  );
}

/** A free name for the account with this address: the first label of its domain, such as `gmail`. */
export function suggestName(address: string, taken: string[]): string {
  const label = /@([^.@]+)[^@]*$/.exec(address.toLowerCase())?.[1] ?? "";
  const base = nameProblem(`${label}-999`, []) || nameProblem(label, []) ? "mail" : label;
  for (let number = 1; ; number++) {
    const name = number === 1 ? base : `${base}-${number}`;
    if (!nameProblem(name, taken)) return name;
  }
}
