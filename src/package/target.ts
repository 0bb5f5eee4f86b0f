/** The platforms that a provider can be built for. */

/** By Terraform's `OS_ARCH`: Deno's name for the platform, and the npm package of its `deno` if it has `/bin/sh`. */
export const TARGETS = {
  darwin_amd64: { triple: "x86_64-apple-darwin", engine: "@deno/darwin-x64" },
  darwin_arm64: { triple: "aarch64-apple-darwin", engine: "@deno/darwin-arm64" },
  linux_amd64: { triple: "x86_64-unknown-linux-gnu", engine: "@deno/linux-x64-glibc" },
  linux_arm64: { triple: "aarch64-unknown-linux-gnu", engine: "@deno/linux-arm64-glibc" },
  windows_amd64: { triple: "x86_64-pc-windows-msvc", engine: undefined },
} as const;

/** One `OS_ARCH`. */
export type Target = keyof typeof TARGETS;

/** Every target, sorted. */
export const TARGET_NAMES = Object.keys(TARGETS) as Target[];

/** This machine's `OS_ARCH`. */
export const HOST_PLATFORM = `${Deno.build.os}_${Deno.build.arch === "x86_64" ? "amd64" : "arm64"}`;

/** By the format's magic number and its code for the machine. */
const MACHINES: Record<string, Target> = {
  "464c457f 3e": "linux_amd64",
  "464c457f b7": "linux_arm64",
  "feedfacf 1000007": "darwin_amd64",
  "feedfacf 100000c": "darwin_arm64",
  "4550 8664": "windows_amd64",
};

/** The target of the ELF, Mach-O or PE file at `path`. Undefined for any other file, or one that cannot be read. */
export async function targetOfBinary(path: string): Promise<Target | undefined> {
  try {
    using file = await Deno.open(path);
    const head = new DataView(new ArrayBuffer(4096));
    await file.read(new Uint8Array(head.buffer));
    const start = head.getUint16(0) === 0x4d5a ? head.getUint32(0x3c, true) : 0;
    const magic = head.getUint32(start, true);
    const machine = magic === 0xfeedfacf ? head.getUint32(4, true) : head.getUint16(start ? start + 4 : 18, true);
    return MACHINES[`${magic.toString(16)} ${machine.toString(16)}`];
  } catch {
    return undefined;
  }
}
