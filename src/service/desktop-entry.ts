/** A value in a freedesktop.org `.desktop` file. */
export function entryValue(text: string): string {
  return text.replaceAll("\\", "\\\\");
}

/** The value of `Exec`, whose words are quoted first and then escaped like any other value. */
export function execValue(command: string[]): string {
  const quoted = (word: string): string => `"${word.replace(/["`$\\]/g, "\\$&").replaceAll("%", "%%")}"`;
  return entryValue(command.map(quoted).join(" "));
}
