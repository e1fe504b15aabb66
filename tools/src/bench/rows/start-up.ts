import { COMMAND, ROOT } from '../../workspace/paths';
import { run } from '../../workspace/run';
import { formatTime, type Row } from '../row';
import { secondsPerCall, wallClock } from '../timing';

/** Always by the wall clock, since the work is done in other processes. */
export const startUpRow: Row = () => {
  const [own, bare] = secondsPerCall(wallClock, [
    () => run(ROOT, process.execPath, COMMAND, '--help'),
    () => run(ROOT, process.execPath, '--eval', ''),
  ]);
  return {
    work: '`mint-uwb --help`',
    measured: `${formatTime(own)}, which is ${Math.round(1e3 * (own - bare))} ms more`,
    beside: `Bare \`node\`: ${formatTime(bare)}`,
  };
};
