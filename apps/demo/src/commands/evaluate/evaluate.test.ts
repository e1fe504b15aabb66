import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { runCommand, scratchFolder } from '../../cli/testing/run-command';
import { simulatedWalk } from '../track/testing/scenes';

const SCENARIO = [
  '--measurement=multipath-ranges',
  '--speed=0.4',
  '--duration=2',
  '--hide-walls=1',
];
const METHODS = ['--method=robust --smooth', '--method=classic --cutoff 0.3'];
const evaluate = (...flags: string[]) =>
  runCommand('evaluate', 'l-room', '--jobs=1', '--json', ...SCENARIO, ...METHODS, ...flags);
const errorsOf = ({ stdout }: { stdout: string }) =>
  JSON.parse(stdout).results.map(({ errors }: { errors: object }) => errors);

describe('evaluate', () => {
  it('gives what simulate and track give for the seed', async () => {
    const { at, track } = await simulatedWalk(...SCENARIO, '--seed=7');
    const tracked = JSON.parse(
      (await track('--smooth', '--truth', at('truth.csv'), '--json')).stdout,
    );
    const [errors] = errorsOf(await evaluate('--seed=7', '--out', at('jobs')));
    expect(errors.rmse).toBeCloseTo(tracked.errors.rmse, 5);
    expect(readdirSync(at('jobs'))).toEqual(['run-7.json']);
  });

  it('pools single jobs into what one command gives', async () => {
    const at = scratchFolder();
    for (const seed of ['2', '1']) await evaluate('--seed', seed, '--out', at('jobs'));
    const pooled = await runCommand(
      'evaluate',
      '--pool',
      at('jobs'),
      '--out',
      at('pooled'),
      '--json',
    );
    expect(errorsOf(pooled)).toEqual(errorsOf(await evaluate('--seeds=2', '--out', at('whole'))));
    expect(readFileSync(at('pooled', 'runs.csv'), 'utf8')).toBe(
      readFileSync(at('whole', 'runs.csv'), 'utf8'),
    );
    expect(readFileSync(at('pooled', 'report.html'), 'utf8')).toContain('classic --cutoff 0.3');
  });

  it('pools no runs that differ, repeat or are damaged, and warns of a missing one', async () => {
    const at = scratchFolder();
    const pool = (...paths: string[]) =>
      runCommand('evaluate', '--out', at('pooled'), '--pool', ...paths.map((path) => at(path)));
    await evaluate('--seed=1', '--out', at('a'));
    await evaluate('--seed=3', '--out', at('a'));
    await evaluate('--seed=2', '--out', at('b'), '--range-sigma=0.1');
    writeFileSync(at('damaged.json'), '{"version": 1}');
    expect(await pool('a')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('no run for seed 2'),
    });
    expect(await pool('a', 'b')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('run-2.json: conditions.scenario'),
    });
    expect(await pool('a', 'a/run-1.json')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('seed 1 is in'),
    });
    expect(await pool('damaged.json')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('damaged.json: conditions'),
    });
  });

  it('scores TDoA and a hidden height as track does, also through a job file', async () => {
    const at = scratchFolder();
    const places = [
      [0, 0, 0.2],
      [6, 0, 2.8],
      [6, 5, 0.2],
      [0, 5, 2.8],
      [3, 0, 0.2],
      [3, 5, 2.8],
    ];
    const anchors = places.map((position, i) => ({ id: `A${i}`, position }));
    writeFileSync(at('hall.json'), JSON.stringify({ version: 1, anchors }));
    const walk = ['--via=2,2', '--via=4,3', '--agent-height=0.5,2', '--height-period=10'];
    const scenario = [at('hall.json'), ...walk, '--measurement=tdoa', '--seed=3'];
    await runCommand('evaluate', ...scenario, '--out', at('jobs'));
    const pooled = await runCommand('evaluate', '--pool', at('jobs'), '--out', at(), '--json');
    const [{ heightErrors }] = JSON.parse(pooled.stdout).results;

    await runCommand('simulate', ...scenario, '--out', at('walk'));
    await runCommand('track', at('walk', 'scene.json'), '--out', at('result'));
    const heightsIn = (...path: string[]) => {
      const [header, ...rows] = readFileSync(at(...path), 'utf8')
        .trim()
        .split('\n')
        .map((line) => line.split(','));
      return rows.map((row) => Number(row[header.indexOf('z')]));
    };
    const truth = heightsIn('walk', 'truth.csv');
    const errors = heightsIn('result', 'track.csv').map((z, i) => z - truth[i]);
    expect(heightErrors.rmse).toBeCloseTo(Math.hypot(...errors) / Math.sqrt(errors.length), 3);
    expect(heightErrors.median).toBeLessThan(0.2);
    expect(readFileSync(at('runs.csv'), 'utf8')).toContain(',height_p90,');
  });

  it('counts a run that strays as lost', async () => {
    const at = scratchFolder();
    const { stdout } = await evaluate(
      '--seeds=1',
      '--speed=1.5',
      '--method=classic --max-speed 0.001',
      '--out',
      at(),
    );
    expect(JSON.parse(stdout).results[2].lostSeeds).toEqual([1]);
  });

  it('names a method that it cannot read', async () => {
    const result = await evaluate('--method=classic --cutof 1', '--out', scratchFolder()());
    expect(result).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--method "classic --cutof 1": unknown option'),
    });
  });
});
