/** Reads a command's arguments. The only user of `parseArgs`. */
import { parseArgs } from "node:util";
import { own } from "../base/json.ts";
import { suggestion } from "../base/spelling.ts";
import { type Command, type Flag, type Flags, UsageError, type Values } from "./command.ts";

function flagValue(name: string, flag: Flag, given: string[]): unknown {
  const inherited = given.length === 0 && flag.variable ? Deno.env.get(flag.variable) : undefined;
  const texts = inherited ? [inherited] : given;
  if (flag.required && texts.length === 0) throw new UsageError(`--${name} is required.`);
  if (!flag.value) return texts.length > 0;
  if (texts.length > 1 && !flag.repeats) throw new UsageError(`--${name} may be given only once.`);
  for (const text of texts) {
    if (!flag.choices || flag.choices.includes(text)) continue;
    throw new UsageError(
      `${inherited ? flag.variable : `--${name}`} must be ${flag.choices.join(" or ")}, not ${JSON.stringify(text)}.` +
        suggestion(text, flag.choices),
    );
  }
  return flag.repeats ? texts : texts[0];
}

/** The operands and flags in `args`, or `"help"` when they ask for it. Throws a {@link UsageError}. */
export function readArguments(
  command: Pick<Command, "operands" | "flags">,
  args: string[],
): { operands: string[]; flags: Values<Flags> } | "help" {
  const declared = Object.entries(command.flags);
  const { tokens, positionals: operands } = parseArgs({
    args,
    options: Object.fromEntries(
      declared.map(([name, { value, short }]) => [name, { type: value ? "string" : "boolean", ...short && { short } }]),
    ),
    strict: false,
    tokens: true,
  });
  const options = tokens.filter((token) => token.kind === "option");
  if (options.some(({ rawName }) => rawName === "--help" || rawName === "-h")) return "help";

  for (const { name, rawName, value, inlineValue, index } of options) {
    const flag = own(command.flags, name);
    if (!flag) {
      const typed = args[index].split("=")[0];
      const known = [...declared.map(([name]) => `--${name}`), "--help"];
      throw new UsageError(`Unknown flag ${typed}.${suggestion(typed, known)}`);
    }
    if (!flag.value && value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    if (flag.value && (!value || !inlineValue && /^-./.test(value))) {
      throw new UsageError(`${rawName} needs a value: ${rawName} ${flag.value}.`);
    }
  }
  const missing = command.operands.find((name, index) => !name.startsWith("[") && !operands[index]);
  if (missing) throw new UsageError(`${missing} is required.`);
  if (operands.length > command.operands.length) {
    throw new UsageError(`Unexpected argument ${JSON.stringify(operands[command.operands.length])}.`);
  }
  const flags = declared.map(([name, flag]) => {
    const given = options.filter((option) => option.name === name).map(({ value }) => value ?? "");
    return [name, flagValue(name, flag, given)];
  });
  return { operands, flags: Object.fromEntries(flags) };
}
