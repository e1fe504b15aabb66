import { describe, expect, it } from 'vitest';
import { canonical, read, ROOM_WALLS, svg } from '../testing/drawings';

const ROOM_PATH = '<path d="M0 6H8V3h-3L5 0 0 0z"/>';
const wallsOf = async (text: string, options: object = { unit: 'm' }) =>
  canonical((await read('a.svg', text, options)).plan.walls);

describe('an SVG', () => {
  it.each([
    ['a path', ROOM_PATH],
    ['a polygon', '<polygon points="0,6 8,6 8,3 5,3 5,0 0,0"/>'],
    [
      'nested transforms',
      '<g transform="translate(0,6)"><polygon transform="scale(.5 -.5)" points="0 0 16 0 16 6 10 6 10 12 0 12"/></g>',
    ],
    [
      'a rotation about a point',
      '<polygon transform="rotate(180 4 3)" points="8,0 0,0 0,3 3,3 3,6 8,6"/>',
    ],
    [
      'a clone',
      `<defs><g id="r" transform="translate(-1)">${ROOM_PATH}</g></defs><use href="#r" x="1"/>`,
    ],
    [
      'a symbol',
      '<symbol id="r" viewBox="0 0 80 60"><path d="M0 60H80V30H50V0H0z"/></symbol><use href="#r" width="8" height="6"/>',
    ],
    [
      'hidden things beside it',
      `${ROOM_PATH}<g style="display: none"><circle r="2"/></g><clipPath><rect width="1" height="1"/></clipPath>`,
    ],
  ])('gives the room from %s, with y up', async (_, body) => {
    expect(await wallsOf(svg(body))).toEqual(ROOM_WALLS);
  });

  it('needs a scale, and takes it in three ways', async () => {
    const text = svg(
      `<g transform="scale(20)">${ROOM_PATH}</g>`,
      'viewBox="0 0 160 120" width="16cm" height="12cm"',
    );
    await expect(read('a.svg', text)).rejects.toThrow(/no scale.*160 × 120 units.*"unit"/);
    for (const options of [{ unit: '5 cm' }, { unit: 0.05 }, { width: 8 }, { paperScale: 50 }]) {
      expect(await wallsOf(text, options)).toEqual(ROOM_WALLS);
    }
    await expect(wallsOf(text, { unit: 'cubits' })).rejects.toThrow('"cubits" is not one of');
    expect(
      await wallsOf(svg(ROOM_PATH, 'viewBox="0 0 8 6" width="8000mm" height="6000mm"'), {}),
    ).toEqual(ROOM_WALLS);
  });

  it('has groups, ids and paints for layers', async () => {
    const text = svg(
      `<g inkscape:label="Shell" id="layer1">${ROOM_PATH}</g><rect id="desk" fill="red" x="1" y="1" width="2" height="1"/>`,
    );
    expect(await wallsOf(text, { unit: 'm', layers: ['shell'] })).toEqual(ROOM_WALLS);
    for (const name of ['desk', 'fill red']) {
      expect(await wallsOf(text, { unit: 'm', layers: [name] })).toEqual([
        '1,4 1,5',
        '1,4 3,4',
        '1,5 3,5',
        '3,4 3,5',
      ]);
    }
    expect((await read('a.svg', text, { unit: 'm' })).warnings[0]).toContain('took every layer');
  });

  it('follows a circle', async () => {
    const { walls } = (await read('a.svg', svg('<circle cx="4" cy="2" r="2"/>'), { unit: 'm' }))
      .plan;
    expect(walls.length).toBeGreaterThan(16);
    for (const { from } of walls) expect(Math.hypot(from[0] - 4, from[1] - 4)).toBeCloseTo(2, 2);
  });

  it.each([
    ['<path d="M0 0L1"/>', /line 2, <path>/],
    ['<rect width="50%" height="2"/>', /line 2, <rect>.*%/],
    ['<path transform="rotate(1, 2)" d="M0 0H5"/>', /its transform/],
    ['<g id="a"><use href="#a"/></g>', /uses itself/],
    ['<g>', /damaged or cut off/],
    ['<image href="scan.png"/>', /no lines.*picture/],
  ])('refuses %s', async (body, message) => {
    await expect(wallsOf(svg(body))).rejects.toThrow(message);
  });
});
