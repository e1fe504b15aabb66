import { createKitDecoder, type KitDecoderOptions } from '../decoder';

/** Decodes a whole stream, in pieces that end at `cuts`. */
export function decode(
  content: string | Uint8Array,
  cuts: number[] = [],
  options?: KitDecoderOptions,
) {
  const bytes = Buffer.from(content);
  const decoder = createKitDecoder(options);
  const starts = [0, ...cuts.map((cut) => cut % (bytes.length + 1))].sort((a, b) => a - b);
  const records = starts.flatMap((start, n) => decoder.push(bytes.subarray(start, starts[n + 1])));
  records.push(...decoder.end());
  return {
    kit: decoder.kit?.id,
    records,
    /** As `anchor=centimetres`. */
    links: records.flatMap(({ ranges }) =>
      ranges.map(({ anchor, range }) => `${anchor}=${Math.round(100 * range)}`),
    ),
    times: records.map(({ time }) => time),
    skipped: decoder.skipped,
    warnings: decoder.warnings(),
  };
}
