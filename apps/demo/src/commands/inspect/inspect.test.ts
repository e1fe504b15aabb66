import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { runCommand, scratchFolder } from '../../cli/testing/run-command';

const RANGES = 'Time;Anchor;Range [mm]\n0;A1;2809\n0,1;A1;2811\n';

it('suggests an entry from which a scene can be made, and then checks that scene', async () => {
  const path = scratchFolder();
  writeFileSync(path('ranges.csv'), RANGES);
  const { status, stdout } = await runCommand('inspect', path('ranges.csv'));
  expect(status).toBe(0);
  expect(stdout).toMatch(/A1 +2 +2\.809 to 2\.811 m/);

  const entry = stdout.split('filled in:')[1].replaceAll('"? m"', '1');
  writeFileSync(path('scene.json'), `{ "version": 1, ${entry} }`);
  const checked = await runCommand('inspect', path('scene.json'), '--json');
  expect(JSON.parse(checked.stdout)).toMatchObject({ format: 'scene', facts: { frames: 2 } });
});

it('exits with 2 and names the place of a fault', async () => {
  const path = scratchFolder();
  writeFileSync(path('ranges.csv'), `${RANGES}${'0,2;A1;far\n'.repeat(3)}`);
  const { status, stderr } = await runCommand('inspect', path('ranges.csv'));
  expect(status).toBe(2);
  expect(stderr).toContain('ranges.csv: line 4, column "Range [mm]": "far" is not a finite number');
});
