import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { runCommand } from '../../cli/testing/run-command';
import { simulatedWalk } from '../track/testing/scenes';

async function surveyedWalk() {
  const walk = await simulatedWalk(
    '--duration=12',
    '--speed=0.7',
    '--plan-error=0',
    '--anchor-error=0',
  );
  const survey = (...flags: string[]) =>
    runCommand(
      'survey',
      walk.at('scene.json'),
      '--truth',
      walk.at('truth.csv'),
      '--out',
      walk.at('map'),
      ...flags,
    );
  return { ...walk, survey };
}

describe('survey', () => {
  it('corrects a misplaced anchor, in a map that track loads', async () => {
    const { at, read, edit, survey, track } = await surveyedWalk();
    const scene = JSON.parse(read('scene.json'));
    const [x, y] = scene.anchors[1].position;
    scene.anchors[1].position = [x + 0.06, y];
    edit('scene.json', () => JSON.stringify(scene));

    const result = await survey('--json');
    expect(result).toMatchObject({ status: 0, stderr: '' });
    const { position } = JSON.parse(read('map', 'map.json')).anchors[1];
    expect(Math.hypot(position[0] - x, position[1] - y)).toBeLessThan(0.01);
    expect(JSON.parse(result.stdout).corrections).toContainEqual(
      expect.objectContaining({ anchor: 'A2', walls: [], shift: expect.closeTo(0.06, 1) }),
    );
    const tracked = await track('--method=classic', '--load-map', at('map', 'map.json'));
    expect(tracked.status).toBe(0);
  });

  it('refuses a truth of other times or in another unit, and writes nothing', async () => {
    const { at, edit, survey } = await surveyedWalk();
    edit('truth.csv', () => 'time,x,y\n500,1,1\n501,1,2\n');
    expect(await survey()).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/truth.csv: its times, 500 s to 501 s, cover no frame/),
    });
    edit('truth.csv', () => 'time,x,y\n0,7900,2900\n12,3300,3400\n');
    expect(await survey()).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/axes, unit and clock/),
    });
    expect(existsSync(at('map'))).toBe(false);
  });

  it('warns of frames without a position', async () => {
    const { edit, survey } = await surveyedWalk();
    edit('truth.csv', (text) => text.trim().split('\n').slice(0, -10).join('\n'));
    const { status, stdout, stderr } = await survey();
    expect(status).toBe(0);
    expect(stderr).toMatch(/truth.csv: no position for 10 frames/);
    expect(stdout).toMatch(/A2 +direct/);
  });
});
