import { expect, it } from 'vitest';
import {
  formatMap,
  inspectFile,
  memorySource,
  openRecording,
  readFloorPlan,
  readMap,
  readScene,
} from './index';
import { fixture } from './testing/files';

// These files stand for what users have saved. A change that breaks them needs a new version.
const open = async (path: string) => memorySource(path, fixture(`version-1/${path}`));

it('opens a scene of version 1, with its plan and its recording', async () => {
  const scene = await readScene(await open('scene.json'), open);
  expect(scene.floorPlan?.walls[1]).toEqual({ from: [6, 0], to: [6, 4], material: 'glass' });
  expect(scene.anchors).toEqual([{ id: 'A1', position: [1, 1], height: 1.3 }]);

  const frames = [];
  for await (const frame of (await openRecording(scene, open)).frames()) frames.push(frame);
  expect(frames.map(({ time }) => time)).toEqual([0, 0.125]);
  expect(frames[1].odometry).toEqual([{ time: 0.125, distance: 0.1, turn: -0.05 }]);
  expect(frames[1].measurements[0].values).toEqual({
    re: Float64Array.of(4, 5, 6, 7),
    im: Float64Array.of(-4, -5, -6, -7),
  });
});

it('opens a map of version 1, also as a plan', async () => {
  const map = await readMap(await open('map.json'));
  expect(map.virtualAnchors[0]).toMatchObject({ anchor: 'A1', position: [1, 7], walls: [0] });
  const { plan } = await readFloorPlan(await open('map.json'));
  expect(plan.walls).toEqual([{ from: [0.5, 4], to: [5, 4] }]);
});

it.each([
  ['scene.json', 'scene'],
  ['plan.json', 'plan file'],
  ['map.json', 'map'],
])('inspects %s', async (path, format) => {
  expect(await inspectFile(await open(path), open)).toMatchObject({ format, warnings: [] });
});

it('opens a map of version 2 whole, also as a plan, and writes it back', async () => {
  const bytes = fixture('version-2/map.json');
  const map = await readMap(memorySource('map.json', bytes));
  expect(JSON.parse(formatMap(map))).toEqual(JSON.parse(new TextDecoder().decode(bytes)));
  const { plan } = await readFloorPlan(memorySource('map.json', bytes));
  expect(plan.walls).toEqual([{ from: [0.5, 4], to: [5, 4] }]);
});
