/** Masks secrets in text that is to be shown or logged. */

/** What stands in for a secret. */
export const MASK = "(sensitive)";

/** `text` without any of `secrets`, also where they are escaped for JSON or a URL. */
export function redact(text: string, secrets: readonly string[]): string {
  const spellings = secrets.filter(Boolean).flatMap((secret) => [
    secret,
    JSON.stringify(secret).slice(1, -1),
    encodeURIComponent(secret.toWellFormed()),
  ]).filter((spelling) => text.includes(spelling));
  if (!spellings.length) return text;
  const pattern = spellings.sort((a, b) => b.length - a.length).map((spelling) => RegExp.escape(spelling)).join("|");
  return text.replace(new RegExp(pattern, "g"), MASK);
}
