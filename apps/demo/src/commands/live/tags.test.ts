import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { useCommandProcess } from '../../cli/testing/command-process';
import { runCommand } from '../../cli/testing/run-command';
import { parseRows } from '../track/testing/scenes';
import { rangesAt, standingTags, TIMES } from '../track/testing/standing-tags';
import { createLineFormat } from './estimate-line';

const start = useCommandProcess();
const PLACES = { '007': [2, 1, 1], B: [5, 3, 1.8] };

it.each(['ranges', 'tdoa'])(
  'live follows two tags in height from %s, and records what track replays',
  async (kind) => {
    const { at } = standingTags({});
    const lines = TIMES.flatMap((time) =>
      Object.entries(PLACES).map(([tag, place]) => {
        const [[first, base], ...others] = rangesAt(place);
        const differences = others
          .map(([id, range]) => ({ anchors: [first, id], difference: range - base }))
          .sort((a, b) => a.anchors[1].localeCompare(b.anchors[1]));
        const data =
          kind === 'tdoa' ? { differences } : { ranges: Object.fromEntries(rangesAt(place)) };
        return JSON.stringify({ time, tag, ...data });
      }),
    );
    const { child, ended } = start([
      'live',
      at('scene.json'),
      '--stdin',
      '--speed=max',
      '--record',
      at('walk'),
    ]);
    child.stdin.end(lines.join('\n'));
    const { status, stdout } = await ended;
    expect(status).toBe(0);
    const last = stdout
      .trim()
      .split('\n')
      .slice(-2)
      .map((text) => JSON.parse(text));
    expect(last).toMatchObject(
      Object.entries(PLACES).map(([tag, [x, y]]) => ({
        tag,
        x: expect.closeTo(x, 0.5),
        y: expect.closeTo(y, 0.5),
      })),
    );

    await runCommand('track', at('walk', 'scene.json'), '--out', at('out'));
    const rows = parseRows(readFileSync(at('out', 'track.csv'), 'utf8')).slice(-2);
    expect(last).toMatchObject(
      rows.map(({ tag, x, z, var_z }) => ({ tag, x: +x, z: +z, var_z: +var_z })),
    );
  },
);

it('a line has diagnoses only when one is made, and an empty height before a fix', () => {
  const estimate = { time: 1, status: 'searching', warnings: [] } as const;
  const diagnoses = [{ cause: 'start', message: 'the start seems wrong' }] as const;
  const line = JSON.parse(createLineFormat(true)({ ...estimate, diagnoses }));
  expect(line).toMatchObject({ x: null, z: null, var_z: null, diagnoses });
  expect(createLineFormat(false)(estimate)).toMatch(/"var_y":null,"status":"searching"}$/);
});
