import type { Kit } from '../kit';
import { parseByLine } from '../text/by-line';

const LIST = String.raw`\((-?\d+(?:, *-?\d+)*)\)`;
const REPORT = new RegExp(
  String.raw`AT\+RANGE=tid:(\d{1,5}), *mask:([0-9A-F]{1,2}), *seq: *(\d{1,9}), *range: *${LIST}` +
    String.raw`(, *rssi: *\([-\d., ]*\))?(?:, *ancid: *${LIST})?(.*)`,
  'i',
);

/** `AT+RANGE=tid:0,mask:0F,seq:0,range:(245,424,…),ancid:(0,1,…)`, or with `rssi` for `ancid`. */
export const maUwb: Kit = {
  id: 'mauwb',
  name: 'MaUWB (AT+RANGE)',
  baudRate: 115_200,
  interval: 0.1,
  advice: 'Every slot in it is empty. Check that the anchors are on, with the same `AT+SETCAP`.',
  createParser(output) {
    let namesAnchors = false;
    return parseByLine(output, (text, line) => {
      const report = REPORT.exec(text);
      if (!report) return line.skip(/RANGE=|range:\(|ancid:/.test(text) ? 'torn' : 'chatter');
      const [, tag, mask, round, centimetres, rssi, ids, rest] = report;
      const slots = centimetres.split(',').map(Number);
      const anchors = ids?.split(',').map(Number) ?? slots.map((_, slot) => slot);
      // Without its `ancid`, a report of the newer firmware would give ranges to the wrong anchors.
      const hasLostIds = !ids && (namesAnchors || (!rssi && !/^,\w+:[^(]/.test(rest)));
      if (hasLostIds || anchors.length !== slots.length) return line.skip('torn');
      namesAnchors ||= ids !== undefined;
      const ranges = slots
        .map((cm, slot) => ({ anchor: String(anchors[slot]), range: cm / 100 }))
        .filter((_, slot) => anchors[slot] >= 0 && (parseInt(mask, 16) >> slot) & 1);
      line.emit({ round: Number(round), tag, ranges });
    });
  },
};
