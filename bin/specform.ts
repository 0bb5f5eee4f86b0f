/** The entry point of an installed `specform`. It starts where the user stands, so any INIT_CWD is some outer task's. */
Deno.env.delete("INIT_CWD");
await import("../main.ts");
