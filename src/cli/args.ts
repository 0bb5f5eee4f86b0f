/** Reads a command's arguments. The only user of `parseArgs`. */
import { parseArgs, type ParseArgsOptionsConfig } from "node:util";
import { own } from "../base/json.ts";
import { suggestion } from "../base/spelling.ts";
import { type Command, type Flag, type Flags, UsageError, type Values } from "./command.ts";

/** One flag on the command line. */
interface GivenFlag {
  name: string;
  /** With its dashes, in the form that was typed. */
  rawName: string;
  value?: string;
  /** The value follows an `=`. */
  inlineValue?: boolean;
  /** Its position among the arguments. */
  index: number;
}

function tokenize(flags: Flags, args: string[]): { given: GivenFlag[]; operands: string[] } {
  const options: ParseArgsOptionsConfig = {};
  for (const [name, { value, short }] of Object.entries(flags)) {
    options[name] = { type: value ? "string" : "boolean" };
    if (short) options[name].short = short;
  }
  // Strict mode would throw errors in Node's words, without a suggestion.
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });
  return { given: tokens.filter((token) => token.kind === "option"), operands: positionals };
}

function lacksValue({ value, inlineValue }: GivenFlag): boolean {
  if (!value) return true;
  // In `--out --strict`, `parseArgs` takes the second flag for the value of the first.
  return !inlineValue && /^-./.test(value);
}

function checkFlag(flags: Flags, given: GivenFlag, args: string[]): void {
  const { rawName } = given;
  const flag = own(flags, given.name);
  if (!flag) {
    const [typed] = args[given.index].split("=");
    const known = [...Object.keys(flags), "help"].map((name) => `--${name}`);
    throw new UsageError(`Unknown flag ${typed}.${suggestion(typed, known)}`);
  }
  if (!flag.value && given.value !== undefined) throw new UsageError(`${rawName} takes no value.`);
  if (flag.value && lacksValue(given)) throw new UsageError(`${rawName} needs a value: ${rawName} ${flag.value}.`);
}

function checkOperands(names: string[], operands: string[]): void {
  for (const [index, name] of names.entries()) {
    const isOptional = name.startsWith("[");
    if (!isOptional && !operands[index]) throw new UsageError(`${name} is required.`);
  }
  if (operands.length > names.length) {
    throw new UsageError(`Unexpected argument ${JSON.stringify(operands[names.length])}.`);
  }
}

/** `origin` is the flag or the variable that gave `text`. */
function checkChoice({ choices }: Flag, text: string, origin: string): void {
  if (!choices || choices.includes(text)) return;
  const message = `${origin} must be ${choices.join(" or ")}, not ${JSON.stringify(text)}.`;
  throw new UsageError(message + suggestion(text, choices));
}

/** The texts of a flag and where they are from: the command line, or else its environment variable. */
function flagTexts(name: string, { variable }: Flag, given: GivenFlag[]): { texts: string[]; origin: string } {
  const texts = given.filter((one) => one.name === name).map(({ value }) => value ?? "");
  if (texts.length === 0 && variable) {
    const inherited = Deno.env.get(variable);
    if (inherited) return { texts: [inherited], origin: variable };
  }
  return { texts, origin: `--${name}` };
}

function flagValue(name: string, flag: Flag, given: GivenFlag[]): unknown {
  const { texts, origin } = flagTexts(name, flag, given);
  if (flag.required && texts.length === 0) throw new UsageError(`--${name} is required.`);
  const isSwitch = !flag.value;
  if (isSwitch) return texts.length > 0;
  if (texts.length > 1 && !flag.repeats) throw new UsageError(`--${name} may be given only once.`);
  for (const text of texts) checkChoice(flag, text, origin);
  return flag.repeats ? texts : texts[0];
}

/** The operands and flags in `args`, or `"help"` when they ask for it. Throws a {@link UsageError}. */
export function readArguments(
  command: Pick<Command, "operands" | "flags">,
  args: string[],
): { operands: string[]; flags: Values<Flags> } | "help" {
  const { given, operands } = tokenize(command.flags, args);
  if (given.some(({ rawName }) => rawName === "--help" || rawName === "-h")) return "help";
  for (const one of given) checkFlag(command.flags, one, args);
  checkOperands(command.operands, operands);
  const values = Object.entries(command.flags).map(([name, flag]) => [name, flagValue(name, flag, given)]);
  return { operands, flags: Object.fromEntries(values) };
}
