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

/** Enough of a program to hold its header. */
const HEADER_BYTES = 4096;

/** For each format: the number that starts its header, where the header names the machine, and the codes for that. */
const ELF = { magic: 0x464c457f, machineAt: 18, machines: { 0x3e: "linux_amd64", 0xb7: "linux_arm64" } } as const;
const MACH_O = {
  magic: 0xfeedfacf,
  machineAt: 4,
  machines: { 0x1000007: "darwin_amd64", 0x100000c: "darwin_arm64" },
} as const;
const PE = { magic: 0x4550, machineAt: 4, machines: { 0x8664: "windows_amd64" } } as const;

/** A Windows program starts with a DOS header, `MZ`, which says where the PE header is. */
const DOS = { magic: 0x5a4d, peHeaderAt: 0x3c };

const LITTLE_ENDIAN = true;

function targetOfHeader(header: DataView): Target | undefined {
  const uint16 = (offset: number): number => header.getUint16(offset, LITTLE_ENDIAN);
  const uint32 = (offset: number): number => header.getUint32(offset, LITTLE_ENDIAN);
  const lookUp = (machines: Record<number, Target>, code: number): Target | undefined => machines[code];
  if (uint32(0) === ELF.magic) return lookUp(ELF.machines, uint16(ELF.machineAt));
  if (uint32(0) === MACH_O.magic) return lookUp(MACH_O.machines, uint32(MACH_O.machineAt));
  if (uint16(0) !== DOS.magic) return undefined;
  const start = uint32(DOS.peHeaderAt);
  return uint32(start) === PE.magic ? lookUp(PE.machines, uint16(start + PE.machineAt)) : undefined;
}

/** The target of the ELF, Mach-O or PE file at `path`. Undefined for any other file, or one that cannot be read. */
export async function targetOfBinary(path: string): Promise<Target | undefined> {
  try {
    using file = await Deno.open(path);
    const header = new Uint8Array(HEADER_BYTES);
    await file.read(header);
    return targetOfHeader(new DataView(header.buffer));
  } catch {
    return undefined;
  }
}
