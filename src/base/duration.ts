/** Durations as Terraform users write them: `30s`, `1m30s`, `1.5h`. */

const UNITS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

/** Numbers with units, of which some digit is not zero. */
const DURATION = /^(?=.*[1-9])(\d+(\.\d+)?(ms|s|m|h))+$/;

/** The milliseconds of `text`, rounded up; `undefined` unless it is a duration above zero. */
export function parseDuration(text: string): number | undefined {
  if (!DURATION.test(text)) return undefined;
  const parts = [...text.matchAll(/([\d.]+)([a-z]+)/g)];
  return Math.ceil(parts.reduce((sum, [, count, unit]) => sum + Number(count) * UNITS[unit], 0));
}
