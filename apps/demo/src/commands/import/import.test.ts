import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { runCommand, scratchFolder } from '../../cli/testing/run-command';

const DRAWING = `<svg viewBox="0 0 800 600" width="80mm" height="60mm">
  <g id="shell"><rect width="800" height="600"/></g><g id="screen"><line x1="100" y1="100" x2="300" y2="100"/></g></svg>`;

function drawingFolder() {
  const at = scratchFolder();
  writeFileSync(at('house.svg'), DRAWING);
  return {
    at,
    run: (...flags: string[]) =>
      runCommand('import', at('house.svg'), '--out', at('house.json'), ...flags),
  };
}

describe('import', () => {
  it.each(['--scale=1:100', '--scale=0.01', '--unit=cm', '--width=8'])(
    'writes a plan and a preview with %s',
    async (scale) => {
      const { at, run } = drawingFolder();
      const result = await run(scale, '--layers=shell,screen', '--material=screen=glass');
      expect(result).toMatchObject({
        status: 0,
        stderr: '',
        stdout: expect.stringContaining('8.00 × 6.00 m'),
      });
      const { version, walls } = JSON.parse(readFileSync(at('house.json'), 'utf8'));
      expect([version, walls.length, walls[4]]).toEqual([
        1,
        5,
        { from: [1, 5], to: [3, 5], material: 'glass' },
      ]);
      expect(readFileSync(at('house.preview.svg'), 'utf8')).toContain('glass');
      expect(readFileSync(at('house.svg'), 'utf8')).toBe(DRAWING);
    },
  );

  it('lists layers with no scale', async () => {
    const { stdout } = await drawingFolder().run('--list', '--json');
    expect(JSON.parse(stdout).layers).toEqual([
      { name: 'shell', shapes: 1 },
      { name: 'screen', shapes: 1 },
    ]);
  });

  it.each([
    [[], /house\.svg: .*no scale/],
    [['--unit=cm', '--layers=roof'], /no layer "roof".*"shell"/],
    [['--unit=cm', '--material=screen=paper'], /"paper" is not one of/],
    [['--unit=cm', '--width=8'], /cannot be used with/],
  ])('refuses %j and writes nothing', async (flags, message) => {
    const { at, run } = drawingFolder();
    expect(await run(...flags)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
    expect(existsSync(at('house.json'))).toBe(false);
  });
});
