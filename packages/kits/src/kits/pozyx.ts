import type { Kit } from '../kit';
import { parseByLine } from '../text/by-line';

const ID = String.raw`(0x[0-9a-f]{1,4}|[1-9]\d{3,4})`;
const MM = String.raw`(-?\d{1,7}(?:\.\d+)?)`;

/** The library's own `1200 ms, 2449 mm, -82 dBm` names no anchor, so its id must come before. */
const RANGE = new RegExp(
  String.raw`(?<![\w.])(?:${ID}[:,]? +|${ID}[:,])?(\d{1,10}) ?ms, ?(\d{1,10}) ?mm, ?-?\d+ ?dBm?`,
  'i',
);
const ANCHOR = new RegExp(`ANCHOR, ?${ID}, ?(?:X: )?${MM}, ?(?:Y: )?${MM}, ?(?:Z: )?${MM}$`, 'i');
const POSITION = new RegExp(
  String.raw`POS ID ${ID}, x\(mm\): ${MM},? y\(mm\): ${MM},? z\(mm\): ${MM}$`,
  'i',
);

/** What scripts on Pozyx's Python and Arduino libraries print. */
export const pozyx: Kit = {
  id: 'pozyx',
  name: 'Pozyx',
  baudRate: 115_200,
  advice:
    "It holds no range with an anchor's id. Print the id before each range: `print(hex(anchor), device_range)`.",
  createParser(output) {
    // Only ranges have a time. The other lines take the last one, so that a log has one clock.
    let time = 0;
    return parseByLine(output, (text, line) => {
      const range = RANGE.exec(text);
      if (range) {
        const anchor = range[1] ?? range[2];
        time = Number(range[3]) / 1000;
        return line.emit({
          time,
          ranges: anchor ? [{ anchor, range: Number(range[4]) / 1000 }] : [],
        });
      }
      const anchor = ANCHOR.exec(text);
      if (anchor)
        return line.emit({ time, anchors: [{ id: anchor[1], position: toPoint(anchor) }] });
      const position = POSITION.exec(text);
      if (position) return line.emit({ time, position: toPoint(position) });
      line.skip(/\d ?m[sm],|dBm|ANCHOR,/.test(text) ? 'torn' : 'chatter');
    });
  },
};

function toPoint([, , x, y, z]: readonly string[]): [number, number, number] {
  return [Number(x) / 1000, Number(y) / 1000, Number(z) / 1000];
}
