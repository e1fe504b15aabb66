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
    ['a fill that closes an open path', '<path d="M0 6H8V3h-3L5 0 0 0"/>'],
    ['a background behind it', `<rect width="100%" height="100%" fill="#FFF"/>${ROOM_PATH}`],
    [
      'unpainted things beside it',
      `${ROOM_PATH}<path d="M0 0L3 3" fill="none"/><circle r="2" opacity="0"/><rect width="0" height="2"/>`,
    ],
    [
      'a visible member of a hidden group',
      `<g visibility="hidden"><circle r="2"/><a visibility="visible">${ROOM_PATH}</a></g>`,
    ],
    [
      'the first branch of a switch that applies',
      `<switch><g requiredExtensions="x"/>${ROOM_PATH}<circle r="2"/></switch>`,
    ],
    [
      'a cascade of style rules',
      `<style>#r path{display:inline} g > *, .old{display:none} circle{fill:none!important}</style><g id="r">${ROOM_PATH}<rect width="1" height="1"/></g><circle r="2" style="fill:red"/>`,
    ],
    [
      'a CSS transform',
      '<polygon style="transform: rotate(.5turn) translateX(0px); transform-origin: center" points="8,0 0,0 0,3 3,3 3,6 8,6"/>',
    ],
    [
      'a fill through a clip',
      `<clipPath id="c">${ROOM_PATH}</clipPath><circle r="20" clip-path="url(#c)"/>`,
    ],
    [
      'a nested viewport that cuts it',
      '<svg width="100%" height="6"><path d="M-5 9H20V3H5V-4H-5z"/></svg>',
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

  it('shows a line without a stroke only if nothing has one', async () => {
    const bare = '<line x2="3"/><path d="M0 1H3"/>';
    expect(await wallsOf(svg(bare))).toEqual(['0,5 3,5', '0,6 3,6']);
    expect(await wallsOf(svg(bare.replace('<path', '<path stroke="red"')))).toEqual(['0,5 3,5']);
  });

  it('reads prefixes and entities as XML has them', async () => {
    const text = `<!DOCTYPE svg [<!ENTITY off "display:none">]><n:svg xmlns:n="x" viewBox="0 0 8 6">${ROOM_PATH.replace('<', '<n:')}<n:circle r="2" style="&off;"/></n:svg>`;
    expect(await wallsOf(text)).toEqual(ROOM_WALLS);
  });

  it.each([
    ['0.48.4', 90],
    ['0.92.1', 96],
  ])('counts the inches of Inkscape %s at %i units', async (version, inch) => {
    const body = `<g transform="scale(${inch / 2.54})">${ROOM_PATH}</g>`;
    const text = svg(body, `width="8cm" height="6cm" inkscape:version="${version}"`);
    expect(await wallsOf(text, { paperScale: 100 })).toEqual(ROOM_WALLS);
  });

  it('is stretched with its page', async () => {
    const root = 'viewBox="0 0 8 3" width="8cm" height="6cm" preserveAspectRatio="none"';
    const text = svg(`<g transform="scale(1 .5)">${ROOM_PATH}</g>`, root);
    expect(await wallsOf(text, { paperScale: 100 })).toEqual(ROOM_WALLS);
  });

  it('has nested layers, of which the innermost name counts', async () => {
    const text = svg(
      `<g id="Floor"><g class="Wall x"><g id="g12">${ROOM_PATH}</g><g class="Door"><circle cx="2" cy="2" r="1"/></g></g><g id="Old" display="none"><path d="M1 1H4"/></g></g>`,
    );
    const { layers } = await read('a.svg', text, { unit: 'm' });
    expect(layers).toEqual([
      { name: 'Floor/Wall', shapes: 1, used: true },
      { name: 'Floor/Wall/Door', shapes: 1, used: false },
      { name: 'Floor/Old', shapes: 1, used: false, hidden: true },
    ]);
    expect(await wallsOf(text, { unit: 'm', layers: ['floor'], exclude: ['door'] })).toEqual(
      ROOM_WALLS,
    );
    expect(await wallsOf(text, { unit: 'm', layers: ['old'] })).toEqual(['1,5 4,5']);
    const door = { unit: 'm', layers: ['Floor/Wall/Door'], exclude: ['Floor/Wall'] };
    expect(await wallsOf(text, door)).toHaveLength(32);
    const { warnings } = await read('a.svg', text, { unit: 'm', layers: ['Wall'] });
    expect(warnings).toEqual([expect.stringContaining('took "Floor/Wall/Door" for walls too')]);
    await expect(wallsOf(text, { unit: 'm', exclude: ['dor'] })).rejects.toThrow('no layer "dor"');
  });

  it('tells paints apart where one group holds everything', async () => {
    const text = svg(`<g id="layer1">${ROOM_PATH}<circle r="1" fill="red"/></g>`);
    expect((await read('a.svg', text, { unit: 'm' })).warnings[0]).toContain('"layer1/fill red"');
    expect(await wallsOf(text, { unit: 'm', layers: ['fill black'] })).toEqual(ROOM_WALLS);
  });

  it('gives the faces of a wide stroke on request, and else warns', async () => {
    const text = svg('<path transform="scale(2)" d="M1 1H3" stroke="black" stroke-width=".1"/>');
    expect((await read('a.svg', text, { unit: 'm' })).warnings[0]).toContain('0.2 m wide');
    expect((await read('a.svg', text, { unit: 'm', wideLines: 'centre' })).warnings).toEqual([]);
    expect(await wallsOf(text, { unit: 'm', wideLines: 'faces' })).toEqual([
      '2,3.9 2,4.1',
      '2,3.9 6,3.9',
      '2,4.1 6,4.1',
      '6,3.9 6,4.1',
    ]);
  });

  it.each([
    ['<style>@import url(plan.css);</style>', 'style sheet outside the file'],
    ['<style>@media (min-width: 1px) { path { display: none } }</style>', '@media'],
    ['<style>path:odd-one { display: none }</style>', 'unknown selector'],
    ['<script/>', 'scripts'],
    ['<path d="M1 1H4" mask="url(#m)"/>', 'mask is not applied'],
    ['<path d="M1 1H4" clip-path="inset(1px)"/>', 'clip is not applied'],
    ['<path d="M1 1H40"/>', 'beyond the page'],
    ['<rect width="1" height="1" fill="white"/>', 'white shapes'],
    ['<path d="M1 1H4V2" fill="red" stroke="black" stroke-width=".01"/>', 'left open'],
    ['<line x2="4" stroke="red" stroke-width=".01" stroke-dasharray="1 1"/>', 'dashed'],
  ])('warns of %s', async (body, warning) => {
    const { warnings } = await read('a.svg', svg(`<g id="walls">${ROOM_PATH}${body}</g>`), {
      unit: 'm',
    });
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });

  it('follows a circle', async () => {
    const { walls } = (await read('a.svg', svg('<circle cx="4" cy="2" r="2"/>'), { unit: 'm' }))
      .plan;
    expect(walls.length).toBeGreaterThan(16);
    for (const { from } of walls) expect(Math.hypot(from[0] - 4, from[1] - 4)).toBeCloseTo(2, 2);
  });

  it.each([
    ['<path d="M0 0L1"/>', /line 2, <path>/],
    ['<rect width="wide" height="2"/>', /line 2, <rect>.*not a number/],
    ['<path transform="rotate(1, 2)" d="M0 0H5"/>', /its transform/],
    ['<g id="a"><use href="#a"/></g>', /uses itself/],
    ['<g>', /damaged or cut off/],
    ['<image href="scan.png"/>', /no lines.*picture/],
  ])('refuses %s', async (body, message) => {
    await expect(wallsOf(svg(body))).rejects.toThrow(message);
  });
});
