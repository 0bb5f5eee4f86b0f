/** How large an input may be. */

/** The bytes of one file. */
export const MAX_BYTES = 256 * 1024 * 1024;

/** The entries of one file, on which the memory to parse it depends: its commas, opening brackets and YAML lines. */
export const MAX_ENTRIES = 5_000_000;

/** Objects and arrays inside one another, counted after YAML aliases are expanded. */
export const MAX_DEPTH = 256;

/** The values that the aliases of one YAML file may stand for, in all. */
export const MAX_ALIAS_VALUES = 5_000_000;

/** The characters of text that the aliases of one YAML file may stand for, in all. */
export const MAX_ALIAS_TEXT = MAX_BYTES;

/** The values that one overlay may add, counted once for each target. */
export const MAX_OVERLAY_VALUES = 2_000_000;

/** The files that one document's `$ref`s may reach. */
export const MAX_FILES = 20_000;

/** How long one download may take. */
export const DOWNLOAD_SECONDS = 60;

/** The message for passing {@link MAX_DEPTH}. */
export const TOO_DEEP = `The document is nested deeper than the limit of ${MAX_DEPTH} levels.`;
