import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { encodeNpy } from '../arrays/write-npy';
import { memorySource } from '../bytes/byte-source';
import { opener, refusal, TWO_ANCHORS, type Files } from '../testing/files';
import { FREQUENCY_GRID } from '../testing/samples';
import { readScene, readSceneSetup } from './read-scene';
import { sceneSchema } from './scene-schema';
import { formatScene } from './write-scene';

const RANGES = { kind: 'ranges', file: 'ranges.csv', paths: 'direct' };
const BASE = { version: 1, anchors: TWO_ANCHORS, measurements: RANGES };

const fromText = (text: string, files: Files = {}) =>
  readScene(memorySource('scene.json', text), opener(files));
const withKeys = (keys: object, files?: Files) =>
  fromText(JSON.stringify({ ...BASE, ...keys }), files);

describe('readScene', () => {
  it('takes a byte-order mark, comments, trailing commas and null for a key left out', async () => {
    const scene = await fromText(`\ufeff// The lab\r\n{ "version": 1, "start": null,
      "anchors": [{ "id": 7, /* unknown */ "position": null, },],
      "measurements": ${JSON.stringify(RANGES)}, }`);
    expect(scene).toEqual({
      file: 'scene.json',
      anchors: [{ id: '7' }],
      measurements: RANGES,
      warnings: [],
    });
  });

  it("takes an anchor's third coordinate for its height, and writes it back so", async () => {
    const anchors = [{ id: 'A', position: [1, 2, '250 cm'], rangeOffset: '-15 cm' }];
    const scene = await withKeys({ anchors });
    expect(scene.anchors).toEqual([{ id: 'A', position: [1, 2], height: 2.5, rangeOffset: -0.15 }]);
    expect(await fromText(formatScene(scene))).toEqual(scene);
    expect(await refusal(withKeys({ anchors: [{ ...anchors[0], height: 2 }] }))).toContain(
      'anchors[0]: its "position" is 2.5 m high, and its "height" is 2 m',
    );
  });

  it('converts quantities with units', async () => {
    const scene = await withKeys({
      start: ['12 ft', '250mm'],
      startHeading: '90°',
      pulse: { centerFrequency: '7 GHz', duration: '0.5 ns' },
      measurements: { ...FREQUENCY_GRID, file: 'a.npy', frameInterval: '100 µs' },
    });
    expect(scene.start).toEqual([3.6576, 0.25]);
    expect(scene.startHeading).toBeCloseTo(Math.PI / 2, 12);
    expect(scene.pulse).toEqual({ centerFrequency: 7e9, duration: 0.5e-9, rollOff: 0.5 });
    expect(scene.measurements).toMatchObject({ frameInterval: 1e-4 });
  });

  it('loads a floor plan and a measured pulse from their files', async () => {
    const samples = { re: Float64Array.of(0, 1, 0.5), im: Float64Array.of(0, 0, -0.5) };
    const scene = await withKeys(
      {
        floorPlan: { file: 'walls.csv', unit: 'mm' },
        pulse: { centerFrequency: 4e9, sampleInterval: 1e-9, file: 'pulse.npy' },
      },
      {
        'walls.csv': 'x1,y1,x2,y2\n0,0,8000,0\n8000,0,8000,5000\n',
        'pulse.npy': encodeNpy([3], [samples], 'complex64'),
      },
    );
    expect(scene.floorPlan?.walls).toContainEqual({ from: [0, 0], to: [8, 0] });
    expect(scene.pulse).toEqual({ centerFrequency: 4e9, sampleInterval: 1e-9, samples });
  });

  it('reads back what formatScene writes', async () => {
    const scene = await withKeys({
      floorPlan: { walls: [{ from: [0, 1 / 3], to: [5e6, 0], material: 'glass' }] },
      agentHeight: 1.2,
      start: [1, 2],
      startHeading: 0.3,
      pulse: {
        centerFrequency: 4e9,
        sampleInterval: 1e-9,
        samples: [
          [0, 0],
          [1, 0.1],
          [0, 0.2],
        ],
      },
      odometry: { file: 'odometry.csv' },
    });
    expect(await fromText(formatScene(scene))).toEqual(scene);
  });

  it('holds a long text, which takes a faster parser, to the same rules', async () => {
    const description = '[\\"'.repeat(2 ** 18);
    expect((await withKeys({ description })).anchors).toEqual(TWO_ANCHORS);
    expect(await refusal(fromText('['.repeat(2 ** 21)))).toContain('65 levels of nesting');
  });

  it('needs anchors and measurements, which a set-up does not', async () => {
    const setup = await readSceneSetup(memorySource('scene.json', '{ "version": 1 }'), opener({}));
    expect(setup.anchors).toEqual([]);
    expect(await refusal(withKeys({ anchors: [] }))).toContain('at least one anchor');
    expect(await refusal(withKeys({ measurements: undefined }))).toContain(
      'measurements: it is missing',
    );
  });

  it('names the line and the path of a misspelt key, and suggests the right one', async () => {
    const text = '{\n"version": 1,\n"anchors": [{ "id": "A1",\n"postion": [0, 0] }]\n}';
    expect(await refusal(fromText(text))).toBe(
      'scene.json: line 4, anchors[0].postion: unknown key "postion"; did you mean "position"?',
    );
  });

  const responses = { ...FREQUENCY_GRID, file: 'a.npy' };
  it.each([
    [{ version: 2, novelty: 1 }, 'version 2 is newer than this program'],
    [{ version: undefined }, 'the file needs "version": 1'],
    [{ floor_plan: {} }, 'did you mean "floorPlan"?'],
    [{ start: [1] }, 'start: it must be a point'],
    [{ start: [1, '7 GHz'] }, 'start[1]: "7 GHz" is no length'],
    [{ start: [1, '1,5 m'] }, '"1,5 m" is no length'],
    [{ start: [1, '0x10'] }, '"0x10" is no length'],
    [{ anchors: [{ id: 'A' }, { id: 'A' }] }, 'anchors[1].id: two anchors have the id "A"'],
    [{ anchors: new Array(257).fill(0) }, '257 items are more than the limit of 256'],
    [{ floorPlan: { walls: new Array(100_001).fill(0) } }, 'more than the limit of 100,000'],
    [{ floorPlan: { walls: [{ from: [0, 0], to: [1, 0], material: 'glas' }] } }, 'mean "glass"?'],
    [{ floorPlan: { walls: [], unit: 'mm' } }, '"unit" goes with "file"'],
    [{ pulse: { centerFrequency: 7e9, duration: 0.5 } }, 'pulse.duration: it is in seconds'],
    [{ pulse: { centerFrequency: 7e9, sampleInterval: 1e-9 } }, 'either "samples" or "file"'],
    [{ measurements: { ...RANGES, kind: 'range' } }, 'did you mean "ranges"?'],
    [
      { measurements: { ...RANGES, paths: undefined } },
      'it is missing, and must be one of "direct"',
    ],
    [{ measurements: { ...responses, frequencyStep: 0 } }, 'frequencyStep: it must be more than 0'],
    [{ measurements: { ...responses, times: 't.csv' } }, '"frameInterval" or "times", not both'],
    [
      { measurements: { ...FREQUENCY_GRID, files: { A1: { fil: 'a' } } } },
      'files.A1.fil: unknown key',
    ],
    [{ measurements: { kind: 'decaranging', files: { B: 'b' } } }, 'the scene has no anchor "B"'],
  ])('refuses bad scene %#', async (keys, message) => {
    expect(await refusal(withKeys(keys))).toContain(message);
  });

  it.each([
    ['{ "version": 1,\n "version": 1 }', 'line 2: the key "version" occurs twice'],
    [
      '{ "version": 1\n "anchors": [] }',
      'line 2, column 2: this is not valid JSON: comma expected',
    ],
    ['{ "version": 1, "anchors": [', 'the JSON ends too early'],
    ['{ “version”: 1 }', 'straight double quotes'],
    ['{ "file": "C:\\data\\walk.npy" }', 'must be doubled'],
    ['['.repeat(100), '65 levels of nesting'],
    ['[]', 'it must be an object'],
  ])('refuses the text %s', async (text, message) => {
    expect(await refusal(fromText(text))).toContain(message);
  });
});

it('has a published JSON Schema that is current (vitest -u rewrites it)', async () => {
  const schema = z.toJSONSchema(sceneSchema, { io: 'input', target: 'draft-7', reused: 'ref' });
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot(
    '../../schema/scene.schema.json',
  );
});
