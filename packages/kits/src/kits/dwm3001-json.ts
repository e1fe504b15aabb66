import type { Kit } from '../kit';
import type { KitRange } from '../record';
import { parseByLine } from '../text/by-line';

const BLOCK = /\{\s*"Block"\s*:\s*(\d{1,10})\s*,\s*"results"/;
const RESULT = /\{\s*"Addr"[^{}]*\}/g;
const ADDRESS = /"Addr"\s*:\s*"((?:0x)?[0-9a-f]+)"/i;
const STATUS = /"Status"\s*:\s*"(\w+)"/;
const DISTANCE = /"D_cm"\s*:\s*(-?\d+)\s*[,}]/;

/** `{"Block":0, "results":[{"Addr":"0x0001","Status":"Ok","D_cm":245},…]}` */
export const dwm3001Json: Kit = {
  id: 'dwm3001-json',
  name: 'DWM3001CDK (JSON)',
  baudRate: 115_200,
  interval: 0.2,
  advice: 'No exchange in it succeeded. Check that the responders are on, and in the same session.',
  createParser: (output) =>
    parseByLine(output, (text, line) => {
      const block = BLOCK.exec(text);
      if (!block) return line.skip(/"(?:Block|Addr|Status|D_cm)"/.test(text) ? 'torn' : 'chatter');
      // Where a line end was lost, the results of the next block are not this one's.
      const [own, ...others] = text.slice(block.index + block[0].length).split('"Block"');
      const results = own.match(RESULT) ?? [];
      const ranges: KitRange[] = [];
      let isWhole = others.length === 0 && /\]\s*\}$/.test(own);
      isWhole &&= results.length === own.split('{').length - 1;
      for (const result of results) {
        const [anchor, status, cm] = [ADDRESS, STATUS, DISTANCE].map(
          (key) => key.exec(result)?.[1],
        );
        const isSpliced = result.split('"Status"').length > 2;
        if (anchor && status === 'Ok' && cm && !isSpliced) {
          ranges.push({ anchor, range: Number(cm) / 100 });
        } else if (!anchor || !status || status === 'Ok') isWhole = false;
      }
      if (!isWhole) line.skip('torn');
      line.emit({ round: Number(block[1]), ranges });
    }),
};
