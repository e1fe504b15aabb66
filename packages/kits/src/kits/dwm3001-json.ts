import type { Kit } from '../kit';
import type { KitRange } from '../record';
import { parseByLine } from '../text/by-line';

const BLOCK = /"Block"\s*:\s*(\d{1,10})\s*[,}]/;
const RESULTS = /"results"\s*:\s*\[((?:(?!"Block"|"results")[^\]])*)(\])?/;
const RESULT = /\{[^{}]*\}/g;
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
      // Where a line end was lost, the results of the next block are not this one's.
      const [block, list] = [BLOCK.exec(text), RESULTS.exec(text)];
      if (!block || !list)
        return line.skip(/"(?:Block|Addr|Status|D_cm)"/.test(text) ? 'torn' : 'chatter');
      const results = list[1].match(RESULT) ?? [];
      const ranges: KitRange[] = [];
      let isWhole = list[2] !== undefined && text.split('"Block"').length === 2;
      isWhole &&= results.length === list[1].split('{').length - 1;
      for (const result of results) {
        const [anchor, status, cm] = [ADDRESS, STATUS, DISTANCE].map(
          (key) => key.exec(result)?.[1],
        );
        const isSpliced = result.split('"Status"').length > 2;
        const isOk = status?.toLowerCase() === 'ok';
        if (anchor && isOk && cm && !isSpliced) {
          ranges.push({ anchor, range: Number(cm) / 100 });
        } else if (!anchor || !status || isOk) isWhole = false;
      }
      if (!isWhole) line.skip('torn');
      // Other programs have blocks and results too, but of other things.
      if (list[1].trim() !== '' && !ADDRESS.test(list[1])) return;
      line.emit({ round: Number(block[1]), ranges });
    }),
};
