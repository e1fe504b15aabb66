import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { runCommand, scratchFolder } from '../../../cli/testing/run-command';

/** A scratch folder with a simulated walk in the L room: scene.json, its recording and truth.csv. */
export async function simulatedWalk(...options: string[]) {
  const at = scratchFolder();
  const simulated = await runCommand(
    'simulate',
    'l-room',
    '--speed=0.4',
    '--duration=2',
    '--out',
    at(),
    ...options,
  );
  expect(simulated).toMatchObject({ status: 0, stderr: '' });
  return {
    at,
    track: (...flags: string[]) =>
      runCommand('track', at('scene.json'), '--out', at('out'), ...flags),
    read: (...names: string[]) => readFileSync(at(...names), 'utf8'),
    edit: (name: string, change: (text: string) => string) =>
      writeFileSync(at(name), change(readFileSync(at(name), 'utf8'))),
  };
}

/** The rows of a plain CSV, by heading. */
export function parseRows(text: string): Record<string, string>[] {
  const [head, ...rows] = text
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((cells) => Object.fromEntries(head.map((name, i) => [name, cells[i]])));
}
