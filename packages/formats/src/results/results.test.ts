import { McapIndexedReader } from '@mcap/core';
import type { FeatureMap } from '@mint-uwb/geometry';
import { parseXml } from '@rgrove/parse-xml';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { concatBytes, memorySource } from '../bytes/byte-source';
import { refusal } from '../testing/files';
import { formatCsvRow } from './csv';
import { formatMap, readMap } from './map-file';
import { createMcapWriter } from './mcap';
import { formatPathRows, PATHS_CSV_HEADER } from './paths-csv';
import { formatMapSvg, formatPlanSvg } from './plan-svg';
import { formatTrackRow, TRACK_CSV_HEADER, type TrackPoint } from './track-csv';
import { formatTumRow } from './tum';

const NAME = '<b>"A&1"';
const SPREAD = { offsetSigma: 0.01, angleSigma: 0.002, reliability: 0.9 };
const MAP: FeatureMap = {
  anchors: [
    { id: NAME, position: [1, 1], covariance: [1e-4, 0, 1e-4], origin: 'plan', rangeOffset: 0.2 },
  ],
  virtualAnchors: [
    {
      anchor: NAME,
      position: [1, 7],
      covariance: [1e-4, 1e-4, 1e-4],
      origin: 'discovered',
      reliability: 1,
      walls: [1],
    },
  ],
  walls: [
    { from: [0, 0], to: [8, 0], material: 'glass', origin: 'plan', ...SPREAD },
    { from: [0, 4], to: [8, 4], origin: 'discovered', ...SPREAD },
  ],
};
const SEARCHING: TrackPoint = { time: 0, status: 'searching' };
const TRACKING: TrackPoint = {
  time: 0.25,
  status: 'tracking',
  fix: { position: [1 / 3, -2], velocity: [0.5, 0], covariance: [1e-8 / 3, 0, 2e-4] },
};

describe('tables', () => {
  it('writes a track, with empty cells before the first fix', () => {
    expect(TRACK_CSV_HEADER + [SEARCHING, TRACKING].map(formatTrackRow).join('')).toBe(
      'time,x,y,vx,vy,var_x,cov_xy,var_y,status\n0,,,,,,,,searching\n0.25,0.333333,-2,0.5,0,3.33333e-9,0,0.0002,tracking\n',
    );
  });

  it('writes a TUM pose for each fix', () => {
    expect(formatTumRow(SEARCHING) + formatTumRow(TRACKING, 1.2)).toBe(
      '0.25 0.333333 -2 1.2 0 0 0 1\n',
    );
  });

  it('keeps a name that looks like a formula as text, and a negative number as a number', () => {
    const [cells] = Papa.parse(
      formatCsvRow(['=1+1', '+A', '-A', '@A', ' =A\nB', 'a;=b', 'a,"b"', -1]),
      { delimiter: ',' },
    ).data;
    expect(cells).toEqual(["'=1+1", "'+A", "'-A", "'@A", "' =A\nB", 'a;=b', 'a,"b"', '-1']);
    expect(formatCsvRow(['a;=b'])).toBe('"a;=b"\n');
  });

  it('lists matched, missed and unexplained paths', () => {
    const expected = { position: [1, 7], origin: 'plan', order: 1, range: 5 } as const;
    const match = { index: 1, probability: 0.9, residual: 0.01, rangeSigma: 0.02, sinr: 100 };
    const link = {
      anchor: '=A1',
      measured: [{ range: 9 }, { range: 5.01, amplitude: 0.5 }],
      expected: [
        { id: 'w1', ...expected, match },
        { id: 'w2', ...expected },
      ],
    };
    const table = PATHS_CSV_HEADER + formatPathRows(2, [link]);
    const { data, errors } = Papa.parse(table, {
      header: true,
      dynamicTyping: true,
      skipEmptyLines: true,
    });
    expect(errors).toEqual([]);
    expect(data).toMatchObject([
      {
        time: 2,
        anchor: "'=A1",
        state: 'matched',
        va: 'w1',
        range: 5.01,
        sinr_db: 20,
        probability: 0.9,
      },
      { state: 'missed', va: 'w2', va_y: 7, expected_range: 5, range: null },
      { state: 'unexplained', va: null, range: 9, amplitude: null },
    ]);
  });
});

describe('map.json', () => {
  const readBack = (map: FeatureMap) => readMap(memorySource('map.json', formatMap(map)));

  it('reads back as it was written', async () => {
    expect(await readBack(MAP)).toEqual(MAP);
  });

  it.each([
    [{ anchor: 'B' }, 'virtualAnchors[0].anchor: the map has no anchor "B"'],
    [{ walls: [2] }, 'the map has no wall 2'],
    [{ covariance: [1, 2, 1] }, 'it is no covariance'],
  ])('refuses a VA with %j', async (change, message) => {
    const virtualAnchors = [{ ...MAP.virtualAnchors[0], ...change }];
    expect(await refusal(readBack({ ...MAP, virtualAnchors }))).toContain(message);
  });
});

describe('pictures', () => {
  it('draws with one scale on both axes, and y upwards', () => {
    const svg = formatPlanSvg({ walls: [{ from: [0, 0], to: [8, 4] }] });
    const [x1, y1, x2, y2] = /M([\d.]+),([\d.]+)L([\d.]+),([\d.]+)/.exec(svg)!.slice(1).map(Number);
    expect((x2 - x1) / (y1 - y2)).toBeCloseTo(2, 3);
  });

  it("keeps users' names as text", () => {
    const { root } = parseXml(
      formatMapSvg(MAP, {
        title: '</title>\0',
        track: [
          [1, 2],
          [3, 2],
        ],
      }),
    );
    for (const text of [NAME, '</title>', 'discovered wall', 'track'])
      expect(root?.text).toContain(text);
  });

  it('draws an empty plan', () => {
    expect(formatPlanSvg({ walls: [] })).not.toMatch(/NaN|Infinity/);
  });
});

/** The messages of an MCAP file by topic, each checked against its schema. */
async function mcapTopics(
  scene: Parameters<typeof createMcapWriter>[0],
  points: (typeof TRACKING)[],
) {
  const parts: Uint8Array[] = [];
  const writer = await createMcapWriter(scene, (bytes) => parts.push(bytes));
  for (const point of points) await writer.add(point);
  await writer.end(MAP);

  const bytes = concatBytes(parts);
  const reader = await McapIndexedReader.Initialize({
    readable: {
      size: async () => BigInt(bytes.length),
      read: async (offset, size) => bytes.subarray(Number(offset), Number(offset + size)),
    },
  });
  const parse = (data: Uint8Array) => JSON.parse(new TextDecoder().decode(data));
  const topics = {};
  for await (const { channelId, logTime, data } of reader.readMessages()) {
    const { topic, schemaId } = reader.channelsById.get(channelId)!;
    z.fromJSONSchema(parse(reader.schemasById.get(schemaId)!.data)).parse(parse(data));
    (topics[topic] ??= []).push({ logTime, ...parse(data) });
  }
  return topics;
}

it("writes an MCAP file whose messages fit Foxglove's schemas", async () => {
  const topics = await mcapTopics({ floorPlan: MAP, anchors: MAP.anchors }, [
    SEARCHING,
    TRACKING,
    { ...TRACKING, time: 1.5 },
  ]);
  expect(Object.keys(topics).sort()).toEqual([
    '/estimate',
    '/map',
    '/plan',
    '/pose',
    '/tf',
    '/track',
  ]);
  expect(topics['/pose'][1]).toMatchObject({
    logTime: 1_500_000_000n,
    pose: { position: { y: -2 } },
  });
  expect(topics['/plan'][0].entities[0].lines[0].points).toHaveLength(4);
  expect(topics['/map'][0].entities[3].spheres[0].pose.position).toEqual({ x: 1, y: 7, z: 0 });
});

it('gives each tag its own MCAP topics, frame and line, at its height', async () => {
  const points = [1, 2, 1, 2].map((n, time) => ({
    ...TRACKING,
    time,
    tag: `0${n}`,
    fix: { ...TRACKING.fix!, height: n, heightVariance: 0.25 },
  }));
  const topics = await mcapTopics({ anchors: [{ id: 'A', position: [0, 0], height: 3 }] }, points);
  expect(topics['/tags/02/estimate']).toMatchObject(
    [1, 3].map((time) => ({ time, z: 2, var_z: 0.25 })),
  );
  expect(topics['/tags/01/pose'][0].pose.position.z).toBe(1);
  expect(topics['/tf'][1]).toMatchObject({ child_frame_id: 'tags/02', translation: { z: 2 } });
  expect(topics['/track'][0].entities).toMatchObject(
    [1, 2].map((z) => ({ id: `track of 0${z}`, lines: [{ points: [{ z }, { z }] }] })),
  );
});
