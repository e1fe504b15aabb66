import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND } from '../../workspace/paths';
import { run, scratchFolder } from '../../workspace/run';
import { formatTime, type Row } from '../row';
import { secondsFor, wallClock } from '../timing';

const FRAME_INTERVAL = 0.1;

/** Loaded before the command, it records the most memory that the process ever held. */
const MEMORY_PROBE = `process.on('exit', () =>
  require('node:fs').writeFileSync('kibibytes', String(process.resourceUsage().maxRSS)));`;

/** Runs the whole command, from the file to the report. 100,000 frames take 820 MB of disk. */
function track(frames: number): { seconds: number; megabytes: number } {
  const folder = scratchFolder('bench');
  const node = (...args: string[]): string => run(folder, process.execPath, ...args);
  try {
    const duration = String((frames - 1) * FRAME_INTERVAL);
    node(COMMAND, 'simulate', 'seminar-room', '--duration', duration, '--out', 'walk');
    writeFileSync(join(folder, 'probe.cjs'), MEMORY_PROBE);
    const seconds = secondsFor(wallClock, () =>
      node('--require', './probe.cjs', COMMAND, 'track', 'walk/scene.json', '--out', 'result'),
    );
    const read = (file: string): string => readFileSync(join(folder, file), 'utf8');
    const rows = read('result/track.csv').trimEnd().split('\n').length - 1;
    if (rows !== frames) throw new Error(`The track has ${rows} rows, not ${frames}.`);
    return { seconds, megabytes: Math.round((Number(read('kibibytes')) * 1024) / 1e6) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const longRecordingRow: Row = () => {
  const [short, long] = [track(10_000), track(100_000)];
  return {
    work: '`mint-uwb track` on 100,000 frames',
    measured: `${long.megabytes} MB, ${formatTime(long.seconds)}`,
    beside: `10,000 frames: ${short.megabytes} MB, ${formatTime(short.seconds)}`,
  };
};
