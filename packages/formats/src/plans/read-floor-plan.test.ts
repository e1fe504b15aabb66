import { distanceToWall, type Point, type Wall } from '@mint-uwb/geometry';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FormatError } from '../format-error';
import { formatPlanFile } from './plan-file';
import { readFloorPlan } from './read-floor-plan';
import {
  block,
  canonical,
  dxf,
  geoJson,
  groups,
  insert,
  line,
  loop,
  polygon,
  polyline,
  read,
  ROOM,
  ROOM_WALLS,
  segments,
  svg,
} from './testing/drawings';

const tidied = (walls: Wall[]) => read('a.csv', segments(walls), { unit: 'm' });
const level = (y: number, from: number, to: number): Wall => ({ from: [from, y], to: [to, y] });

describe('a table of segments', () => {
  it('is read with any headings, units and materials', async () => {
    const text =
      'Walls\nMaterial;Start X [cm];Start Y [cm];End X [cm];End Y [cm]\nGlass;0;0;250,5;0\n;0;0;0;300\n';
    const walls = [
      { from: [0, 0], to: [2.505, 0], material: 'glass' },
      { from: [0, 0], to: [0, 3] },
    ];
    expect((await read('a.csv', text)).plan.walls).toEqual(walls);
    expect((await read('a.csv', text, { unit: 'cm' })).plan.walls).toEqual(walls);
  });

  it.each(['unspecified', 'Unknown'])('takes the material "%s" for none', async (word) => {
    const { plan } = await read('a.csv', `x1,y1,x2,y2,material\n0,0,4,0,${word}\n`);
    expect(plan.walls).toEqual([{ from: [0, 0], to: [4, 0] }]);
  });

  it('gives the faces of a centre line with a thickness', async () => {
    const { plan } = await read('a.csv', 'x1,y1,x2,y2,thickness\n0,0,4,0,0.2\n');
    expect(canonical(plan.walls)).toEqual(
      canonical(
        loop([
          [0, -0.1],
          [4, -0.1],
          [4, 0.1],
          [0, 0.1],
        ]),
      ),
    );
  });

  it.each([
    ['x1,y1,x2,y2,material\n0,0,4,0,cheese\n', /line 2.*"cheese"/],
    ['x1 [mm],y1,x2,y2\n0,0,4,0\n', /only for x1/],
    ['x1,y1,x2,y2\n0,0,400,0\n', /odd size.*"cm" gives 4 × 0 m/],
    ['x1,y1,x2,y2\n1,1,1,1\n', /no lines/],
  ])('refuses %j', async (text, message) => {
    await expect(read('a.csv', text)).rejects.toThrow(message);
  });
});

describe('tidying', () => {
  it('merges duplicate, overlapping and touching pieces, and leaves a doorway open', async () => {
    const { plan } = await tidied([
      level(0, 0, 2),
      level(0, 2, 0),
      level(0, 1, 3),
      level(0, 4, 3),
      level(0, 5, 6),
    ]);
    expect(canonical(plan.walls)).toEqual(['0,0 4,0', '5,0 6,0']);
  });

  it('keeps pieces of different materials apart', async () => {
    const { plan } = await read('a.csv', 'x1,y1,x2,y2,material\n0,0,2,0,glass\n2,0,4,0,brick\n');
    expect(plan.walls).toHaveLength(2);
  });

  it('keeps both faces of a double wall, and drops its axis', async () => {
    const result = await tidied([
      level(0, 0, 5),
      level(0.1, 0, 5),
      level(0.2, 0, 5),
      level(1.2, 0, 5),
    ]);
    expect(canonical(result.plan.walls)).toEqual(['0,0 5,0', '0,0.2 5,0.2', '0,1.2 5,1.2']);
    expect(result).toMatchObject({ doubleLineFaces: 2, buriedLines: 1 });
  });

  it('covers what was drawn and nothing else, in any order of pieces', async () => {
    const corner = fc.tuple(fc.nat(3), fc.nat(3)).map(([x, y]): Point => [4 * x, 4 * y]);
    const piece = fc
      .record({ from: corner, to: corner })
      .filter(({ from, to }) => `${from}` !== `${to}`);
    const covers = (walls: readonly Wall[], others: readonly Wall[]) =>
      others.every(({ from, to }) =>
        [0, 0.2, 0.5, 0.8, 1].every((t) =>
          walls.some(
            (wall) =>
              distanceToWall(
                [from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])],
                wall,
              ) < 1e-6,
          ),
        ),
      );
    const property = fc.asyncProperty(
      fc.array(piece, { minLength: 1, maxLength: 20 }),
      async (pieces) => {
        const { walls } = (await tidied(pieces)).plan;
        expect(covers(walls, pieces) && covers(pieces, walls)).toBe(true);
        expect(canonical((await tidied(pieces.toReversed())).plan.walls)).toEqual(canonical(walls));
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });
});

describe('a plan file', () => {
  it('reads back as it was written', async () => {
    const plan = { walls: loop(ROOM).map((wall) => ({ ...wall, material: 'brick' as const })) };
    expect((await read('plan.json', formatPlanFile(plan))).plan).toEqual(plan);
  });

  it.each([
    ['{"version": 2, "walls": []}', /version 1, not 2/],
    ['{"version": 1, "walls": [{"from": [0, 0], "to": [1]}]}', /walls\[0\]\.to/],
    [
      '{"version": 1, "walls": [{"from": [0, 0], "to": [1, 0], "materail": "glass"}]}',
      /materail.*unknown/,
    ],
    ['{"version": 1, "anchors": []}', /neither GeoJSON nor a plan file/],
  ])('refuses %s', async (text, message) => {
    await expect(read('plan.json', text)).rejects.toThrow(message);
  });

  it('is refused unread when it is past the limit', async () => {
    const source = {
      name: 'a.dxf',
      size: 2 ** 30,
      read: () => Promise.reject(new Error('was read')),
    };
    await expect(readFloorPlan(source)).rejects.toThrow('limit');
  });
});

describe.each([
  [
    'a.dxf',
    dxf(
      [
        insert('wall', 'room', 41, 1, 50, 0),
        [0, 'ARC', 8, 'door', 10, 1, 20, 1, 40, 1, 50, 0, 51, 90],
      ],
      { blocks: [block('room', [0, 0], polyline('0', ROOM))] },
    ),
  ],
  [
    'a.svg',
    svg(
      '<g id="walls" transform="matrix(1 0 0 1 0 0)"><path id="p" d="M0 6H8V3h-3L5 0 0 0z"/><use href="#p"/></g><circle r="1"/>',
    ),
  ],
  [
    'kinds.dxf',
    dxf(
      [
        polyline('wall', ROOM),
        // These lie on the room's own walls.
        groups('0 SPLINE 8 wall 71 1 40 0 40 0 40 1 40 1 10 0 20 0 10 8 20 0'),
        groups('0 SPLINE 8 wall 11 0 21 0 11 3 21 0 11 8 21 0 12 1 22 0'),
        groups(
          '0 MLINE 8 wall 11 0 21 0 12 1 22 0 13 0 23 1 74 1 41 0 11 8 21 0 12 1 22 0 13 0 23 1 74 1 41 0',
        ),
        groups('0 POLYLINE 8 wall 0 VERTEX 10 0 20 0 42 0 0 VERTEX 10 0 20 6 0 SEQEND'),
        groups('0 HATCH 8 walls 92 1 72 1 10 0 20 0 11 8 21 0 75 0'),
        insert('wall', 'b', 360, 'A', 70, 1),
      ],
      {
        tables: [groups('0 LAYER 2 wall 70 0 62 7')],
        blocks: [block('b', [0, 0], line('0', [0, 0], [20, 0]))],
        objects: [
          groups(
            '0 DICTIONARY 5 A 3 ACAD_FILTER 360 A 3 SPATIAL 360 C 0 SPATIAL_FILTER 5 C 10 0 20 0 10 8 20 6',
          ),
        ],
      },
    ),
  ],
  [
    'styled.svg',
    svg(
      '<style>g > .a, #b { clip-path: url(#c); transform: translate(0px, 0%) }</style><clipPath id="c"><path d="M0 6H8V3h-3L5 0 0 0z"/></clipPath><symbol id="s"><rect width="100%" height="1in"/></symbol><g><use class="a" href="#s"/></g>',
    ),
  ],
  ['a.geojson', geoJson([polygon(ROOM, { type: 'wall' })])],
  [
    'crs.geojson',
    geoJson([polygon(ROOM, { level: '1', tags: { indoor: 'wall' } })], { crs: 'EPSG:3395' }),
  ],
  ['a.csv', segments(loop(ROOM))],
  ['a.json', formatPlanFile({ walls: loop(ROOM) })],
])('%s', (name, text) => {
  it('is the room', async () => {
    expect(canonical((await read(name, text, { unit: 'm' })).plan.walls)).toEqual(ROOM_WALLS);
  });

  it('ends in finite walls or a clear error when it is cut and corrupted', async () => {
    const tokens = [
      '',
      '0',
      '-',
      '9e99',
      '1e999',
      'NaN',
      '\n',
      '"',
      '<',
      '[',
      '{',
      'null',
      '\0',
      'é',
      '99999999',
    ];
    const edit = fc.tuple(fc.nat(text.length), fc.nat(6), fc.constantFrom(...tokens));
    const cut = fc.option(fc.nat(text.length), { freq: 2 });
    const property = fc.asyncProperty(fc.array(edit, { maxLength: 3 }), cut, async (edits, end) => {
      const damaged = edits.reduce(
        (whole, [at, length, token]) => whole.slice(0, at) + token + whole.slice(at + length),
        text,
      );
      try {
        const { walls } = (await read(name, damaged.slice(0, end ?? undefined), { unit: 'm' }))
          .plan;
        expect(walls.flatMap(({ from, to }) => [...from, ...to]).every(Number.isFinite)).toBe(true);
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
        expect(error.file).toBe(name);
      }
    });
    await fc.assert(property, { seed: 7, numRuns: 250 });
  });
});
