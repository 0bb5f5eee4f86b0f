/**
 * A provider's version. There is one form, `[v]MAJOR.MINOR.PATCH[-PRERELEASE][+BUILD]`, and each use narrows it:
 *
 * | Use       | Leading `v` | `+BUILD` | Leading zeros, `_`, empty parts of a label |
 * | --------- | ----------- | -------- | ------------------------------------------ |
 * | `diff`    | yes         | yes      | yes                                        |
 * | `install` | no          | yes      | yes                                        |
 * | `release` | yes         | no       | no                                         |
 */

const VERSION = /^(v?)(\d+)\.(\d+)\.(\d+)(?:-([\w.-]+))?(?:\+([\w.-]+))?$/;

/** The parts of a version. */
export interface Version {
  /** The `v` of a git tag, or nothing. */
  prefix: string;
  /** Major, minor and patch. A number may be a timestamp, with more digits than a double keeps. */
  numbers: bigint[];
  prerelease?: string;
  build?: string;
}

/** The parts of `text`, if it has the form of a version. It need not keep the stricter rules of Semantic Versioning. */
export function parseVersion(text: string): Version | undefined {
  const match = VERSION.exec(text);
  if (!match) return undefined;
  const [, prefix, major, minor, patch, prerelease, build] = match;
  return { prefix, numbers: [major, minor, patch].map(BigInt), prerelease, build };
}
