import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import type { Row } from './row';
import { ekfRow } from './rows/ekf';
import { longRecordingRow } from './rows/long-recording';
import { soundingRow } from './rows/sounding';
import { startUpRow } from './rows/start-up';
import { classicRow, rangesRow, robustRow } from './rows/trackers';
import { visibilityRow } from './rows/visibility';
import { processorClock, wallClock } from './timing';

const ROWS: Readonly<Record<string, Row>> = {
  robust: robustRow,
  classic: classicRow,
  ranges: rangesRow,
  sounding: soundingRow,
  visibility: visibilityRow,
  ekf: ekfRow,
  'start-up': startUpRow,
  long: longRecordingRow,
};

const { values, positionals } = parseArgs({ strict: false });
const names = positionals.length > 0 ? positionals : Object.keys(ROWS);
if (names.some((name) => !(name in ROWS)) || Object.keys(values).some((key) => key !== 'cpu')) {
  console.error(`Usage: npm run bench -- [--cpu] [${Object.keys(ROWS).join(' | ')}]...`);
  process.exit(2);
}

console.log(
  `${cpus()[0].model}, Node ${process.versions.node}, ${values.cpu ? 'CPU' : 'wall'} time\n`,
);
console.log('| Work | Measured | Target | Met | Beside |\n|---|---|---|---|---|');
for (const name of names) {
  try {
    const { work, measured, target, met, beside } = ROWS[name](
      values.cpu ? processorClock : wallClock,
    );
    console.log(`| ${work} | ${measured} | ${target} | ${met ? 'yes' : 'no'} | ${beside} |`);
  } catch (error) {
    console.error(`The row "${name}" failed:`, error);
    process.exitCode = 1;
  }
}
