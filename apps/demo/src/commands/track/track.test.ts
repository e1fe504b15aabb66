import {
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { encodeNpyHeader } from '@mint-uwb/formats';
import { describe, expect, it } from 'vitest';
import { parseRows, simulatedWalk } from './testing/scenes';

const RANGES = '--measurement=multipath-ranges';

describe('track', () => {
  it('advises a top speed when classic loses a walk without one', async () => {
    const { track } = await simulatedWalk('--speed=2', '--duration=4');
    expect((await track('--method=classic')).stderr).toMatch(/was lost[^]*--max-speed/);
    const { stderr } = await track('--method=classic', '--max-speed=0.5');
    expect(stderr).toContain('was lost');
    expect(stderr).not.toContain('--max-speed');
  });

  it.each(['robust', 'classic'])(
    'follows a walk with %s, and writes what it says',
    async (method) => {
      const { at, track, read } = await simulatedWalk();
      const result = await track(
        '--method',
        method,
        '--truth',
        at('truth.csv'),
        '--paths',
        '--tum',
        '--mcap',
        '--json',
      );
      expect(result).toMatchObject({ status: 0, stderr: '' });
      const summary = JSON.parse(result.stdout);
      expect(summary).toEqual(JSON.parse(read('out', 'summary.json')));
      expect(readdirSync(at('out')).sort()).toEqual(summary.files.sort());

      const [rows, truth] = [parseRows(read('out', 'track.csv')), parseRows(read('truth.csv'))];
      expect(rows.map((row) => +row.time)).toEqual(
        truth.map((row) => expect.closeTo(+row.time, 6)),
      );
      const errors = rows.map((row, i) => Math.hypot(+row.x - +truth[i].x, +row.y - +truth[i].y));
      expect(Math.max(...errors)).toBeLessThan(0.25);
      expect(summary.errors.max).toBeCloseTo(Math.max(...errors), 3);

      expect(
        parseRows(read('out', 'paths.csv')).filter((row) => row.state === 'matched').length,
      ).toBeGreaterThan(3 * rows.length);
      expect(read('out', 'track.tum').trim().split('\n').at(-1)).toContain(
        `${rows.at(-1)!.x} ${rows.at(-1)!.y}`,
      );
      const mcap = readFileSync(at('out', 'track.mcap'), 'latin1');
      expect([mcap.slice(1, 5), mcap.slice(-7, -3)]).toEqual(['MCAP', 'MCAP']);
      const report = read('out', 'report.html');
      for (const part of ['Error CDF', 'A2: responses', 'data:image/png', 'Range deviation'])
        expect(report).toContain(part);
      expect(report.replace(/base64,[^"]*/g, '')).not.toMatch(/NaN|undefined|Infinity|https?:/);
    },
  );

  it('gives the same track whatever else is asked for, and another with --smooth', async () => {
    const { at, track, read } = await simulatedWalk(RANGES);
    const trackWith = async (...flags: string[]) => {
      expect((await track(...flags)).status).toBe(0);
      return read('out', 'track.csv');
    };
    const plain = await trackWith();
    expect(await trackWith('--truth', at('truth.csv'), '--paths')).toBe(plain);
    const smoothed = await trackWith('--smooth');
    expect(smoothed).not.toBe(plain);
    expect(parseRows(smoothed)).toHaveLength(parseRows(plain).length);
    expect(await trackWith('--method=classic', '--range-sigma=0.3')).not.toBe(
      await trackWith('--method=classic'),
    );
  });

  it('starts from its own map, and reads its own plan', async () => {
    const { at, track, read, edit } = await simulatedWalk(RANGES);
    await track();
    const first = read('out', 'track.csv');
    expect((await track('--load-map', at('out', 'map.json'))).status).toBe(0);
    expect(read('out', 'track.csv')).not.toBe(first);

    edit('scene.json', (text) =>
      JSON.stringify({ ...JSON.parse(text), floorPlan: { file: 'out/map-plan.json' } }),
    );
    expect(await track()).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('would replace this input'),
    });
    const second = await track('--out', at('second'), '--json');
    expect(JSON.parse(second.stdout).input.walls).toBe(
      JSON.parse(read('out', 'map.json')).walls.length,
    );
  });

  it('keeps the whole frames of a cut recording, and warns of it and of a truth that misses them', async () => {
    const { at, track, read } = await simulatedWalk();
    truncateSync(at('response.npy'), Math.floor(readFileSync(at('response.npy')).length / 2));
    writeFileSync(at('late.csv'), 'time,x,y\n100,1,1\n101,2,2\n');
    const { status, stderr } = await track('--method=classic', '--truth', at('late.csv'));
    expect(status).toBe(0);
    expect(stderr).toMatch(
      /^warning: .*response\.npy.*\nwarning: .*late\.csv: it covers 0 of 10 frames/,
    );
    expect(parseRows(read('out', 'track.csv'))).toHaveLength(10);
    expect(read('out', 'report.html')).toContain('covers 0 of 10 frames');
  });

  it("keeps a user's names as text", async () => {
    const { track, read, edit } = await simulatedWalk(RANGES);
    for (const file of ['scene.json', 'ranges.csv'])
      edit(file, (text) => text.replaceAll('A1', '=<b>1'));
    expect((await track('--paths')).status).toBe(0);
    expect(read('out', 'report.html')).toContain('=&#60;b&#62;1');
    expect(read('out', 'report.html') + read('out', 'map.svg')).not.toContain('<b>');
    expect(read('out', 'paths.csv')).not.toMatch(/,"?=/);
  });
});

describe('bad input', () => {
  type Walk = Awaited<ReturnType<typeof simulatedWalk>>;
  const putNaN = ({ at }: Walk) => {
    const bytes = readFileSync(at('response.npy'));
    bytes.writeFloatLE(NaN, bytes.length - 8);
    writeFileSync(at('response.npy'), bytes);
  };
  const reshape = ({ at }: Walk) =>
    writeFileSync(
      at('response.npy'),
      Buffer.concat([encodeNpyHeader([5, 3, 64], 'complex64'), Buffer.alloc(5 * 3 * 64 * 8)]),
    );

  it.each<[string, string[], (walk: Walk) => void, RegExp]>([
    [
      'a missing scene',
      [RANGES],
      ({ at }) => rmSync(at('scene.json')),
      /scene\.json: no such file/,
    ],
    [
      'a missing recording',
      [RANGES],
      ({ at }) => rmSync(at('ranges.csv')),
      /ranges\.csv: no such file/,
    ],
    ['a wrong array shape', [], reshape, /response\.npy: .*5.*3.*64/],
    ['a NaN in the last frame', [], putNaN, /response\.npy: frame \d.*NaN/],
    [
      'an unknown anchor',
      [RANGES],
      ({ edit }) => edit('ranges.csv', (text) => text.replaceAll(/,A\d,/g, ',B7,')),
      /ranges\.csv: line \d+.*"B7"/,
    ],
    [
      'a misspelt key',
      [RANGES],
      ({ edit }) => edit('scene.json', (text) => text.replace('agentHeight', 'agentHieght')),
      /scene\.json: line \d+.*agentHieght.*agentHeight/,
    ],
    [
      'a truth with no y',
      [RANGES],
      ({ edit }) => edit('truth.csv', () => 'time,x\n0,1\n'),
      /truth\.csv: line 1.*"y"/,
    ],
  ])('%s gives exit 2, its place, and no output', async (_, options, spoil, message) => {
    const walk = await simulatedWalk('--duration=0.3', ...options);
    spoil(walk);
    const { status, stdout, stderr } = await walk.track(
      '--method=classic',
      '--truth',
      walk.at('truth.csv'),
    );
    expect({ status, stdout, stderr }).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
    expect(stderr.trim().split('\n')).toHaveLength(1);
    expect(existsSync(walk.at('out'))).toBe(false);
  });
});
