import type { Kit } from '../kit';
import type { KitRange } from '../record';
import { parseByLine, type LineOutput } from '../text/by-line';

const START = /\{\s*"links"\s*:\s*\[\s*(?=\{\s*"[AR]"|\]\s*\}$)/;
const LINK = /\{[^{}]*\}/g;
const ADDRESS = /"A"\s*:\s*"([0-9a-f]{1,4})"/i;
const RANGE = /"R"\s*:\s*("?)(-?\d+(?:\.\d+)?)\1\s*[,}]/;

/** The mean takes about 15 ranges to settle, which at one report a second is this many at most. */
const SETTLING_REPORTS = 3;
/** A mean that grows by more than this share, and one printed digit in metres, is still rising. */
const [RISE_SHARE, PRINTED_STEP] = [0.02, 0.1];

interface Report {
  readonly round: number;
  readonly ranges: readonly KitRange[];
  readonly line: LineOutput;
}

/**
 * `{"links":[{"A":"1A01","R":"2.4"},…]}`. `R` is a running mean that starts from zero, so a report
 * with a new anchor is held until the next one shows whether that range was still rising.
 */
export const makerfabsLinks: Kit = {
  id: 'makerfabs-links',
  name: 'Makerfabs ESP32 UWB (links)',
  baudRate: 115_200,
  interval: 1,
  advice: 'Its lists of links are empty. Check that the anchors are on, each with its own address.',
  createParser(output) {
    /** For each anchor of the last report, how many more of its ranges are in doubt. */
    let doubts = new Map<string, number>();
    let held: Report | undefined;
    let round = 0;

    function release(next: readonly KitRange[]): void {
      if (!held) return;
      const ranges = held.ranges.filter(({ anchor, range }) => {
        const later = next.find((link) => link.anchor === anchor)?.range ?? range;
        const left = doubts.get(anchor) ?? 0;
        const isRising = left > 0 && later > range * (1 + RISE_SHARE) + PRINTED_STEP;
        doubts.set(anchor, isRising ? left - 1 : 0);
        return !isRising;
      });
      if (ranges.length < held.ranges.length) {
        output.warn("left out an anchor's first ranges, while the kit's running mean still rose");
      }
      held.line.emit({ round: held.round, ranges });
      held = undefined;
    }

    function readLine(text: string, line: LineOutput): void {
      const start = START.exec(text);
      if (!start) return line.skip(/"(?:links|A|R)"/.test(text) ? 'torn' : 'chatter');
      const links = text.slice(text.lastIndexOf('"links"'));
      const ranges = (links.match(LINK) ?? []).flatMap((link) => {
        const [anchor, range] = [ADDRESS.exec(link)?.[1], RANGE.exec(link)?.[2]];
        return anchor && range ? [{ anchor, range: Number(range) }] : [];
      });
      const isWhole = /\]\s*\}$/.test(text) && ranges.length === text.split('"A"').length - 1;
      if (!isWhole) line.skip('torn');
      release(ranges);
      const kept = ranges.map(
        ({ anchor }) => [anchor, doubts.get(anchor) ?? SETTLING_REPORTS] as const,
      );
      doubts = new Map(kept);
      held = { round: round++, ranges, line };
      if (kept.every(([, left]) => left === 0)) release([]);
    }

    const lines = parseByLine(output, readLine, { closing: ']}' });
    return {
      push: lines.push,
      end() {
        lines.end();
        release([]);
      },
    };
  },
};
