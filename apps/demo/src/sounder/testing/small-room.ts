import { readFileSync, writeFileSync } from 'node:fs';
import { runCommand } from '../../cli/testing/run-command';

/** A room small enough for a code of order 9, which keeps the tests quick. */
const SMALL_ROOM = {
  version: 1,
  floorPlan: {
    walls: [
      { from: [0, 0], to: [4, 0] },
      { from: [4, 0], to: [4, 3] },
      { from: [4, 3], to: [0, 3] },
      { from: [0, 3], to: [0, 0] },
    ],
  },
  anchors: [
    { id: 'west', position: [0.6, 2.2] },
    { id: 'east', position: [3.1, 0.4] },
  ],
  start: [1.5, 1.1],
};

export const EMULATOR = ['--emulator', '--order', '9'];
export const QUICK_EMULATOR = [...EMULATOR, '--speed', 'max'];

export function writeRoom(path: string, changes: object = {}) {
  writeFileSync(path, JSON.stringify({ ...SMALL_ROOM, ...changes }));
  return path;
}

export const parseLines = (text: string) =>
  text
    .split('\n')
    .filter((line) => line !== '')
    .map((line) => JSON.parse(line));

/** The rows of a table, with numbers wherever a cell holds one. */
export function readRows(path: string) {
  const [names, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const valueOf = (cell: string) =>
    cell === '' ? null : isNaN(Number(cell)) ? cell : Number(cell);
  return rows.map((row) => Object.fromEntries(row.map((cell, n) => [names[n], valueOf(cell)])));
}

/** Runs `track` on the recording in a folder, and measures its errors against the emulator's truth. */
export async function trackRecording(folder: string, out: string) {
  const { status, stderr } = await runCommand('track', `${folder}/scene.json`, '--out', out);
  if (status !== 0) throw new Error(stderr);
  const rows = readRows(`${out}/track.csv`);
  const errors = () =>
    readRows(`${folder}/truth.csv`).map(({ x, y }, n) =>
      Math.hypot(Number(x) - Number(rows[n].x), Number(y) - Number(rows[n].y)),
    );
  return { rows, errors, stderr };
}
