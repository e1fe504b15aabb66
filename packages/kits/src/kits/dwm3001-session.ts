import type { Kit } from '../kit';
import type { KitRange } from '../record';
import { parseByLine, type LineOutput } from '../text/by-line';

const HEADER = /SESSION_INFO_NTF: *\{[^[]*?block_index=(\d{1,10}), *n_measurements=(\d{1,3})/;
const MEASUREMENT =
  /\[mac_address=((?:0x)?[0-9a-f]+), *status="(\w+)"(?:, *distance\[cm\]=(-?\d+))?(?=[,\]])/gi;

interface Block {
  readonly round: number;
  readonly ranges: KitRange[];
  /** How many measurements are still to come. */
  missing: number;
  readonly line: LineOutput;
}

/** `SESSION_INFO_NTF: {…, block_index=0, n_measurements=4`, and a line for each measurement. */
export const dwm3001Session: Kit = {
  id: 'dwm3001-session',
  name: 'DWM3001CDK (SESSION_INFO_NTF)',
  baudRate: 115_200,
  interval: 0.2,
  advice: 'No exchange in it succeeded. Check that the responders are on, and in the same session.',
  createParser(output) {
    let block: Block | undefined;

    function close(): void {
      if (!block) return;
      if (block.missing !== 0) block.line.skip('torn');
      block.line.emit({ round: block.round, ranges: block.ranges });
      block = undefined;
    }

    const lines = parseByLine(output, (text, line) => {
      const header = HEADER.exec(text);
      if (header || text.includes('_NTF')) close();
      if (header)
        block = { round: Number(header[1]), ranges: [], missing: Number(header[2]), line };
      if (!block) return line.skip(/mac_address=|SESSION_INFO/.test(text) ? 'torn' : 'chatter');
      const measurements = [...text.slice(header?.index).matchAll(MEASUREMENT)];
      if (!header && !/[[\]]/.test(text)) line.skip('chatter');
      for (const [, anchor, status, cm] of measurements) {
        if (status === 'SUCCESS' && cm === undefined) continue;
        if (status === 'SUCCESS') block.ranges.push({ anchor, range: Number(cm) / 100 });
        block.missing--;
      }
      if (block.missing <= 0 || text.endsWith('}')) close();
    });
    return {
      push: lines.push,
      end() {
        lines.end();
        close();
      },
    };
  },
};
