import { readFileSync, writeFileSync } from 'node:fs';
import { readScene } from '@mint-uwb/formats';
import { expect, it } from 'vitest';
import { openSceneFiles } from '../../cli/input-files';
import { runCommand, scratchFolder } from '../../cli/testing/run-command';

async function read(path: string) {
  const { source, open } = await openSceneFiles(path);
  return readScene(source, open);
}

it.each([
  'frequency-response',
  'impulse-response',
  'm-sequence',
  'ranges',
  'tdoa',
  'decaranging',
  'touchstone',
])('writes a valid scene for %s', async (kind) => {
  const at = scratchFolder();
  await runCommand('init', at('lab'), '--kind', kind, '--anchors', 'north,south,door');
  const { measurements, anchors } = await read(at('lab', 'scene.json'));
  expect(measurements.kind).toBe(kind);
  expect(anchors.map(({ id }) => id)).toEqual(['north', 'south', 'door']);
});

it('names a plan by its path from the scene', async () => {
  const at = scratchFolder();
  const walls = [
    { from: [10, 10], to: [20, 10] },
    { from: [10, 10], to: [10, 16] },
  ];
  writeFileSync(at('plan.json'), JSON.stringify({ version: 1, walls }));
  await runCommand('init', at('lab', 'first.json'), '--plan', at('plan.json'));
  expect(JSON.parse(readFileSync(at('lab', 'first.json'), 'utf8')).floorPlan).toEqual({
    file: '../plan.json',
  });
  expect((await read(at('lab', 'first.json'))).floorPlan?.walls).toHaveLength(2);
});

it('keeps an existing scene', async () => {
  const at = scratchFolder();
  writeFileSync(at('scene.json'), 'mine');
  const { status, stderr } = await runCommand('init', at());
  expect([status, readFileSync(at('scene.json'), 'utf8')]).toEqual([2, 'mine']);
  expect(stderr).toContain('--force');
});
