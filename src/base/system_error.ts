/** What the runtime says of a failed system call. Its tests provoke real errors, so a change of wording fails them. */
import { messageOf } from "./error.ts";

/** Deno ends the reason for a failed system call with its number. */
const OS_ERROR = / ?\(os error \d+\)/;

/** Whether the operating system refused something, such as a write to a full disk. */
export function isFromSystem(error: Error): boolean {
  if ("syscall" in error || Object.hasOwn(Deno.errors, error.name)) return true;
  // For the numbers that Deno has no class for, the message is the only sign.
  return OS_ERROR.test(error.message);
}

/** `text` without the number of the system's error, which means nothing to users. */
export function withoutErrorNumber(text: string): string {
  return text.replace(OS_ERROR, "");
}

/**
 * Why a file could not be read, such as "No such file or directory (os error 2)". The path that Deno adds is left out,
 * because a setting that takes a path or PEM text may hold a mangled private key.
 */
export function fileErrorReason(error: unknown): string {
  return messageOf(error).split(":")[0];
}

/** The last clause of why a `fetch` failed, without the URLs that it quotes, since their queries may hold secrets. */
export function rootCauseOf(error: unknown): string {
  const cause = error instanceof Error && error.cause ? error.cause : error;
  const clauses = messageOf(cause).replace(/\w+:\/\/\S+/g, "").split(": ");
  return clauses[clauses.length - 1].trim();
}
