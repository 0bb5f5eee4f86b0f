/** One provider instance, as the calls see it. */
import { messageOf } from "../base/error.ts";
import type { Log, Provider } from "../model/contract.ts";
import { type Diagnostic, hasErrors, InputError } from "../model/diagnostic.ts";

/** Makes a provider. What it throws is reported to Terraform. */
export type Load = (log: Log) => Promise<Provider>;

/** A provider, or why there is none. */
export type Loaded = { provider: Provider } | { diagnostics: Diagnostic[] };

/** The error diagnostic for `thrown`, without a stack trace. Bad input keeps its own words. */
export function faultOf(summary: string, thrown: unknown): Diagnostic {
  const isInterrupt = thrown instanceof DOMException && thrown.name === "AbortError";
  const isExpected = isInterrupt || thrown instanceof InputError;
  const detail = isExpected ? messageOf(thrown) : `Unexpected error: ${messageOf(thrown)}`;
  return { severity: "error", summary, detail };
}

/** Holds a provider, loaded on first use, and the signal of its calls in flight. */
export class Session {
  #load: Load;
  #loaded?: Promise<Loaded>;
  #stop = new AbortController();

  constructor(load: Load, readonly log: Log) {
    this.#load = load;
  }

  /** The provider, or the diagnostics that every call gives instead. Never rejects. */
  loaded(): Promise<Loaded> {
    this.#loaded ??= this.#tryLoad();
    return this.#loaded;
  }

  /** Aborts at the next {@link stop}. */
  get signal(): AbortSignal {
    return this.#stop.signal;
  }

  /** Aborts the calls in flight. Later calls run as usual. */
  stop(): void {
    this.#stop.abort(new DOMException("Terraform was interrupted.", "AbortError"));
    this.#stop = new AbortController();
  }

  async #tryLoad(): Promise<Loaded> {
    try {
      const provider = await this.#load(this.log);
      return hasErrors(provider.diagnostics) ? { diagnostics: provider.diagnostics } : { provider };
    } catch (thrown) {
      return { diagnostics: [faultOf("The provider could not be loaded", thrown)] };
    }
  }
}
