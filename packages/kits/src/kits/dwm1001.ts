import type { Kit, KitReading } from '../kit';
import type { KitAnchor, KitRange } from '../record';
import { parseByLine } from '../text/by-line';

const NUMBER = String.raw`(-?\d{1,6}(?:\.\d+)?)`;
const XYZ = `${NUMBER},${NUMBER},${NUMBER}`;
const ID = '([0-9A-F]{4})';

/** `les`: `1A01[0.00,0.00,2.00]=2.45 … le_us=3100 est[2.01,0.99,1.02,88]` */
const LES_RANGE = new RegExp(String.raw`(?<![\w.])${ID}\[${XYZ}\]=${NUMBER}(?=\s|$)`, 'gi');
const LES_POSITION = new RegExp(String.raw`est\[${XYZ},\d+\]`);
const LES_REST = /le_us=\d+|est\[[^\]]*\]/g;

/** `lec`: `DIST,4,AN0,1A01,0.00,0.00,2.00,2.45,…,POS,2.01,0.99,1.02,88` */
const LEC_COUNT = /DIST,(\d+)/;
const LEC_RANGE = new RegExp(String.raw`AN\d+,${ID},${XYZ},${NUMBER}(?=,|$)`, 'gi');
const LEC_POSITION = new RegExp(String.raw`,POS,${XYZ},\d+`);

/** Positions alone: a tag's `lep`, and a listener's `lec` and `les`, which name the tag. */
const POSITIONS = [
  new RegExp(String.raw`^(?:dwm> )?POS,(?:\d+,${ID},)?${XYZ},\d+(?:,x\w+)?$`, 'i'),
  new RegExp(String.raw`^(?:dwm> )?\d+\) ${ID}\[${XYZ},\d+(?:,x\w+)?\]`, 'i'),
];

/** The shell of Decawave's PANS firmware, on a DWM1001 or the MDEK1001 kit. */
export const dwm1001: Kit = {
  id: 'dwm1001',
  name: 'DWM1001 shell',
  baudRate: 115_200,
  interval: 0.1,
  advice:
    "It holds positions only, and no ranges. Log the output of `lec` or `les` from the tag's own shell, not from a listener.",
  createParser(output) {
    let round = -1;
    return parseByLine(output, (text, line) => {
      const count = LEC_COUNT.exec(text)?.[1];
      const isLec = count !== undefined || /AN\d,/.test(text);
      const links = [...text.matchAll(isLec ? LEC_RANGE : LES_RANGE)].filter(hasAllDigits);
      if (links.length > 0) {
        const isWhole = isLec ? links.length === Number(count) : isWholeLes(text, links);
        if (!isWhole) line.skip('torn');
        const position = (isLec ? LEC_POSITION : LES_POSITION).exec(text)?.slice(1);
        const readings = { ...readLinks(links), position: position && toPoint(position) };
        return line.emit({ round: ++round, ...readings });
      }
      const alone = POSITIONS.map((pattern) => pattern.exec(text)).find(Boolean);
      if (alone) {
        const position = toPoint(alone.slice(2));
        return line.emit({ round: round < 0 ? undefined : round, tag: alone[1], position });
      }
      const isRecord = isLec || /\]=|le_us=|est\[|,POS,/.test(text);
      // A round that is lost still took its time.
      if (isRecord && round >= 0) round++;
      line.skip(isRecord && count !== '0' ? 'torn' : 'chatter');
    });
  },
};

/** The firmware prints two decimals, so fewer mean a cut, unless a spreadsheet trimmed them all. */
function hasAllDigits(link: RegExpMatchArray): boolean {
  const isPrinted = (number: string): boolean => /\.\d\d$/.test(number);
  return isPrinted(link[5]) || !link.slice(2, 5).every(isPrinted);
}

function isWholeLes(text: string, links: readonly RegExpMatchArray[]): boolean {
  const before = text.slice(0, links[0].index);
  const rest = links.reduce((left, [link]) => left.replace(link, ''), text.slice(before.length));
  return !before.includes('=') && rest.replace(LES_REST, '').trim() === '';
}

function readLinks(links: readonly RegExpMatchArray[]): KitReading {
  return {
    ranges: links.map((link): KitRange => ({ anchor: link[1], range: Number(link[5]) })),
    anchors: links.map((link): KitAnchor => ({ id: link[1], position: toPoint(link.slice(2)) })),
  };
}

function toPoint([x, y, z]: readonly string[]): [number, number, number] {
  return [Number(x), Number(y), Number(z)];
}
