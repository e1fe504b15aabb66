import type { Kit } from '../kit';
import { parseByLine } from '../text/by-line';
import { readHexSamples } from '../text/hex-samples';

const LINK = '([0-9a-f]{4})->([0-9a-f]{4})';
const EXCHANGE = new RegExp(
  String.raw`RNG \[(\d+)/(\d{1,13})ms\] ${LINK}: (?:SUCCESS -?\d+ bias (-?\d+) |(?:REQ )?FAIL)`,
  'i',
);
const ACCUMULATOR = new RegExp(
  String.raw`CIR \[(\d+)\] ${LINK} (\d{1,4})#(\d\d?) \[(\d{1,4}):(\d{1,4})\] ([0-9a-f]+)`,
  'i',
);

/** The first path is printed as a#b, which is a + b / 64. */
const FIRST_PATH_STEPS = 64;
const DIGITS_A_SAMPLE = 8;

/** The `multi-rng` example of contiki-uwb: a `RNG` line for each exchange, and perhaps its `CIR`. */
export const contikiUwb: Kit = {
  id: 'contiki-uwb',
  name: 'contiki-uwb (multi-rng)',
  baudRate: 115_200,
  advice: 'No exchange in it succeeded. Check the list of anchors that the tag was built with.',
  createParser(output) {
    /** Each tag's last exchange: a testbed's log has the tags' lines mixed. */
    const last = new Map<string, { round: string; anchor: string; time: number; range?: number }>();
    return parseByLine(output, (text, line) => {
      const exchange = EXCHANGE.exec(text);
      if (exchange) {
        const [, round, ms, tag, anchor, cm] = exchange;
        const time = Number(ms) / 1000;
        const range = cm === undefined ? undefined : Number(cm) / 100;
        last.set(tag, { round, anchor, time, range });
        return line.emit({ time, tag, ranges: range === undefined ? [] : [{ anchor, range }] });
      }
      const dump = ACCUMULATOR.exec(text);
      if (!dump) return line.skip(/RNG \[|CIR \[| bias /.test(text) ? 'torn' : 'chatter');
      const [, round, tag, anchor, whole, fraction, start, count, hex] = dump;
      const own = last.get(tag);
      const isWhole = hex.length === DIGITS_A_SAMPLE * Number(count);
      if (!isWhole || own?.round !== round || own.anchor !== anchor) return line.skip('torn');
      const firstPath = Number(whole) + Number(fraction) / FIRST_PATH_STEPS - Number(start);
      const accumulator = { anchor, range: own.range, firstPath, values: readHexSamples(hex, 2) };
      line.emit({ time: own.time, tag, accumulators: [accumulator] });
    });
  },
};
