/** The shell script at the head of an offline executable. */
import { DENO_DIR_VARIABLE, EXECUTABLE_VARIABLE, RUN_ARGUMENTS, START_FILE } from "../host/layout.ts";

/** What follows the script in the file: the engine, then each of the files, with nothing between them. */
export interface Payload {
  engine: { id: string; size: number };
  /** Identifies the files' names and content. */
  id: string;
  files: { name: string; size: number }[];
}

/**
 * `sf_start` uses only builtins, so a warm start forks nothing. `sf_unpack` renames whole files into place, and a
 * name stands for one content, so processes that race write the same thing and none can see half a file.
 */
function script({ engine, id, files }: Payload, length: number): string {
  const cuts: string[] = [];
  let offset = length + engine.size;
  for (const { name, size } of files) {
    cuts.push(`sf_cut ${offset} ${size} "$sf_new/app/${name}"`);
    offset += size;
  }
  const totalSize = offset;
  return `#!/bin/sh
# A Specform executable: this script, a JavaScript engine and a program. The first run unpacks them into a cache.
sf_own() { [ -O "$1" ] && [ ! -h "$1" ]; }
sf_start() {
  sf_dir=$1/unpacked
  sf_app=$sf_dir/app-${id}
  sf_engine=$sf_dir/deno-${engine.id}
  [ -O "$1" ] && sf_own "$sf_dir" && sf_own "$sf_app" && sf_own "$sf_engine" || return
  [ -x "$sf_engine" ] && [ -s "$sf_engine" ] || return
  for sf_file in ${files.map(({ name }) => name).join(" ")}; do
    [ -s "$sf_app/$sf_file" ] || return
  done
  shift
  export ${DENO_DIR_VARIABLE}="$DENO_DIR"
  export ${EXECUTABLE_VARIABLE}="$0" DENO_DIR="$sf_app/deno" DENO_NO_UPDATE_CHECK=1 DENO_NO_PACKAGE_JSON=1
  exec "$sf_engine" ${RUN_ARGUMENTS.join(" ")} "$sf_app/${START_FILE}" "$@"
}
sf_tool() (
  PATH=/usr/bin:/bin\${PATH:+:$PATH}
  "$@"
)
sf_cut() {
  tail -c +$(($1 + 1)) <"$0" | head -c "$2" >"$3" && [ $(($(wc -c <"$3"))) -eq "$2" ]
}
sf_unpack() {
  umask 077
  sf_dir=$1/unpacked
  sf_app=$sf_dir/app-${id}
  sf_engine=$sf_dir/deno-${engine.id}
  mkdir -p "$1" && [ -O "$1" ] && mkdir -p "$sf_dir" && sf_own "$sf_dir" && chmod 700 "$sf_dir" || return
  sf_new=$(mktemp -d "$sf_dir/new-XXXXXX") || return
  trap 'rm -rf "$sf_new"' EXIT
  trap 'exit 1' HUP INT TERM
  if ! { sf_own "$sf_engine" && [ -x "$sf_engine" ] && [ -s "$sf_engine" ]; }; then
    sf_cut ${length} ${engine.size} "$sf_new/deno" && chmod 700 "$sf_new/deno" && [ -x "$sf_new/deno" ] &&
      mv -f "$sf_new/deno" "$sf_engine" || return
  fi
  mkdir -p "$sf_new/app" "$sf_app" && sf_own "$sf_app" &&
    ${cuts.join(" &&\n    ")} &&
    mv -f "$sf_new"/app/* "$sf_app"
}
sf_try() {
  case $1 in /*) ;; *) return ;; esac
  sf_start "$@"
  if [ $(($(sf_tool wc -c <"$0"))) -lt ${totalSize} ]; then
    printf '%s: this file is incomplete. Copy or build it again.\\n' "$0" >&2
    exit 1
  fi
  sf_tool sf_unpack "$1" 2>/dev/null && sf_start "$@"
}
sf_try "$SPECFORM_CACHE_DIR" "$@"
sf_try "\${XDG_CACHE_HOME:+$XDG_CACHE_HOME/specform}" "$@"
sf_try "\${HOME:+$HOME/.cache/specform}" "$@"
for sf_root in "\${TMPDIR:-/tmp}"/specform-unpacked-*; do
  sf_own "$sf_root" && sf_try "$sf_root" "$@"
done
if sf_root=$(sf_tool mktemp -d "\${TMPDIR:-/tmp}/specform-unpacked-XXXXXX" 2>/dev/null); then
  sf_try "$sf_root" "$@"
  sf_tool rm -rf "$sf_root"
fi
printf '%s: found nowhere to unpack. %s\\n' "$0" \\
  'Set SPECFORM_CACHE_DIR to the absolute path of a folder of your own that has room and allows programs to run.' >&2
exit 1
`;
}

/** The script for `payload`. It is ASCII, so its length is its size in bytes. Files must not be empty. */
export function stubScript(payload: Payload): string {
  for (const { name } of payload.files) {
    if (!/^\w[\w.-]*$/.test(name)) throw new TypeError(`Cannot package a file named ${JSON.stringify(name)}.`);
  }
  // The script holds offsets that depend on its own length, so it is written again until that length settles.
  let length = 0;
  let text = script(payload, length);
  while (text.length !== length) {
    length = text.length;
    text = script(payload, length);
  }
  return text;
}
