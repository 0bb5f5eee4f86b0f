/** What a command declares. Parsing and help both follow from it. */

/** One `--flag`. */
export interface Flag {
  help: string;
  /** The placeholder for its value, such as `DIR`. A flag without one is a switch. */
  value?: string;
  /** The letter of its short form. */
  short?: string;
  required?: boolean;
  /** It may be given many times. */
  repeats?: boolean;
  choices?: readonly string[];
  /** The environment variable that stands in for it. */
  variable?: string;
}

/** Flags by name. */
export type Flags = Record<string, Flag>;

type Text<F> = F extends { choices: readonly (infer Choice)[] } ? Choice : string;

/** The parsed value of each of `F`. */
export type Values<F extends Flags> = {
  [Name in keyof F]: F[Name] extends { value: string } ? F[Name] extends { repeats: true } ? Text<F[Name]>[]
    : F[Name] extends { required: true } ? Text<F[Name]>
    : Text<F[Name]> | undefined
    : boolean;
};

/** A command. It fails by throwing an `InputError` or a {@link UsageError}, or by giving a status other than 0. */
export interface Command<F extends Flags = Flags> {
  /** The names of its positional arguments. Those in brackets are optional. */
  operands: string[];
  flags: F;
  /** Arguments that show it in use, after the command's name. */
  example: string;
  run(operands: string[], flags: Values<F>): Promise<number | void>;
}

/** Declares a command, inferring the types of its flags. */
export function defineCommand<const F extends Flags>(command: Command<F>): Command {
  return command as unknown as Command;
}

/** A wrong command line. The exit status is 2. */
export class UsageError extends Error {
  override name = "UsageError";
}
