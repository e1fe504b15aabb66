import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { runCommand, scratchFolder } from '../../cli/testing/run-command';

/** A room of 12 by 5 m, without its diagonals and with them. */
const SIDES = 'from,to,range\nSW,SE,12\nSE,NE,5\nNE,NW,12\nNW,SW,5\n';
const ALL = `${SIDES}SW,NE,13\nSE,NW,13\n`;

async function locate(table: string, ...flags: string[]) {
  const path = scratchFolder();
  writeFileSync(path('pairs.csv'), table);
  const run = () =>
    runCommand('locate-anchors', path('pairs.csv'), '--out', path('a.json'), ...flags);
  const read = () => JSON.parse(readFileSync(path('a.json'), 'utf8'));
  return { ...(await run()), path, run, read };
}

it('writes anchors that track a tag once they are pasted into a scene', async () => {
  const { status, stderr, path, read, run } = await locate(ALL);
  expect([status, stderr]).toEqual([0, '']);
  const { version, anchors } = read();
  expect(anchors).toEqual(
    Object.entries({ SW: [0, 0], SE: [12, 0], NE: [12, 5], NW: [0, 5] }).map(([id, position]) => ({
      id,
      position,
      covariance: [expect.any(Number), expect.any(Number), expect.any(Number)],
    })),
  );

  const ranges = anchors.map(({ position: [x, y] }: { position: number[] }) =>
    Math.hypot(x - 4, y - 3),
  );
  writeFileSync(
    path('r.csv'),
    `time,SW,SE,NE,NW\n${[0, 0.1, 0.2].map((t) => `${t},${ranges}\n`).join('')}`,
  );
  const measurements = { kind: 'ranges', paths: 'direct', file: 'r.csv' };
  writeFileSync(path('a.json'), JSON.stringify({ version, anchors, measurements }));
  expect((await runCommand('track', path('a.json'), '--out', path('out'))).status).toBe(0);
  const last = readFileSync(path('out/track.csv'), 'utf8').trim().split('\n')[3].split(',');
  expect(last.slice(1, 3).map(Number)).toEqual([expect.closeTo(4, 1), expect.closeTo(3, 1)]);

  expect(await run()).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
  expect(read().measurements).toEqual(measurements);
});

it.each([
  [`${SIDES}SW,NE,13\n`, /mirror image of NW .* Measure SE to NW/],
  [`${ALL}SW,Door,3\nSW,Dead,0\n`, /flexible, so there is no position for Door, Dead/],
  [`${SIDES}SW,NE,13\nSE,NW,15\n`, /which range is bad/],
])('says what the pairs leave open in %j', async (table, doubt) => {
  expect(await locate(table)).toMatchObject({ status: 0, stderr: expect.stringMatching(doubt) });
});

it.each([
  [SIDES, [], 'it is flexible'],
  [ALL, ['--heights', 'SW=2'], '"SE" has none'],
  [ALL, ['--heights', 'S=2'], 'has no anchor "S"'],
])('refuses %j %j, and writes nothing', async (table, flags, reason) => {
  const { path, status, stderr } = await locate(table, ...flags);
  expect([status, stderr]).toEqual([2, expect.stringContaining(reason)]);
  expect(existsSync(path('a.json'))).toBe(false);
});

it.each(['', 'far'])(
  'keeps the axis on the first two anchors when their range is %j',
  async (cell) => {
    const { anchors } = (await locate(ALL.replace('SE,12', `SE,${cell}`))).read();
    expect(anchors.slice(0, 2)).toMatchObject([
      { id: 'SW', position: [0, 0] },
      { id: 'SE', position: [expect.any(Number), 0] },
    ]);
  },
);
