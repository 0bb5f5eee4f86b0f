/** Which Specform this is. */
import config from "../deno.json" with { type: "json" };

/** The release, as in deno.json. */
export const VERSION: string = config.version;

/** The global that a packaged bundle sets to a hash of its content, before any of its modules load. */
export const BUILD_ID_GLOBAL = "specformBuildId";

/** Identifies the bundle's content in a packaged executable. Undefined when running from source, which can change. */
export const BUILD_ID: string | undefined = Reflect.get(globalThis, BUILD_ID_GLOBAL);
