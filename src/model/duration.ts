/** Durations as Terraform users write them: `30s`, `1m30s`, `1.5h`. */

const UNITS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

/** Matches the durations that are longer than zero. */
export const DURATION_PATTERN = "^(?=.*[1-9])([0-9]+(\\.[0-9]+)?(ms|s|m|h))+$";

/** The milliseconds of `text`, rounded up; `undefined` unless it matches {@link DURATION_PATTERN}. */
export function parseDuration(text: string): number | undefined {
  if (!new RegExp(DURATION_PATTERN).test(text)) return undefined;
  const parts = [...text.matchAll(/([\d.]+)([a-z]+)/g)];
  return Math.ceil(parts.reduce((sum, [, count, unit]) => sum + Number(count) * UNITS[unit], 0));
}
