import { describe, expect, it } from 'vitest';
import { findScene, openerFor } from './given-files';

const given = (path: string, text = '') => ({
  path,
  file: new File([text], path.split('/').at(-1)!),
});

describe("a scene's files", () => {
  it('are found by their path from the scene, in a dropped folder', async () => {
    const files = [
      'run/day/scene.json',
      'run/day/A1/log.txt',
      'run/day/A2/log.txt',
      'run/plan.dxf',
    ].map((path) => given(path));
    const open = openerFor(files[0], files);
    expect((await open('./A2\\log.txt')).name).toBe('run/day/A2/log.txt');
    expect((await open('../plan.dxf')).name).toBe('run/plan.dxf');
    await expect(open('A3/log.txt')).rejects.toThrow('it needs "A3/log.txt"');
  });

  it('are found by name when loose, but one never stands for two', async () => {
    const files = [given('scene.json'), given('log.txt', 'abcdef')];
    const open = openerFor(files[0], files);
    expect(Buffer.from(await (await open('A1/log.txt')).read(2, 10)).toString()).toBe('cdef');
    await expect(open('A2/log.txt')).rejects.toThrow('two files called "log.txt"');
  });
});

describe('the scene among dropped files', () => {
  const map = given('map.json', '{ "anchors": [], "virtualAnchors": [] }');
  const building = given('building.json', '{ "anchors": [] }');
  const walk = given('walk.json', '{ "anchors": [], "measurements": {} }');

  it('is the one named so, or else the one with a recording, or else the one with anchors', async () => {
    expect((await findScene([walk, given('scene.json')]))?.path).toBe('scene.json');
    expect(await findScene([map, building, walk])).toBe(walk);
    expect(await findScene([map, building])).toBe(building);
    expect(await findScene([map, given('plan.json', '{ "walls": [] }')])).toBeUndefined();
  });

  it('is not guessed', async () => {
    await expect(findScene([given('a/scene.json'), given('b/scene.json')])).rejects.toThrow(
      'one at a time',
    );
  });
});
