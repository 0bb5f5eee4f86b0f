/** Zip files that hold one executable. The only user of zip.js. */

/** Midnight on 1 January 1980, the format's first day, as the format writes it. A `Date` would vary by time zone. */
const FIRST_DAY = 0x0021_0000;

/**
 * Streams the file at `source` into a zip at `path`, as `name` with mode 755. The zip records no time or owner, so the
 * same file gives the same bytes.
 */
export async function zipExecutable(source: string, name: string, path: string, signal?: AbortSignal): Promise<void> {
  const { ZipWriter } = await import("@zip.js/zip.js");
  using input = await Deno.open(source);
  using output = await Deno.create(path);
  const zip = new ZipWriter(output.writable, {
    useWebWorkers: false,
    // The library cannot know the size of a stream, and would prepare for more than 4 GB.
    zip64: false,
    rawLastModDate: FIRST_DAY,
    extendedTimestamp: false,
  });
  await zip.add(name, input.readable, { executable: true, signal });
  await zip.close();
}
