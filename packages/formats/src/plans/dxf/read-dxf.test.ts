import { distance } from '@mint-uwb/geometry';
import { describe, expect, it } from 'vitest';
import { memorySource } from '../../bytes/byte-source';
import { listPlanLayers } from '../read-floor-plan';
import {
  block,
  canonical,
  dxf,
  groups,
  insert,
  line,
  loop,
  polyline,
  read,
  ROOM,
  ROOM_WALLS,
} from '../testing/drawings';

const wallsOf = async (...args: Parameters<typeof dxf>) =>
  canonical((await read('a.dxf', dxf(...args))).plan.walls);

describe('a DXF', () => {
  it.each([
    [4, 1000],
    [5, 100],
    [6, 1],
    [1, 1 / 0.0254],
    [2, 1 / 0.3048],
  ])('is scaled by unit code %i', async (units, scale) => {
    expect(await wallsOf([polyline('wall', ROOM, scale)], { units })).toEqual(ROOM_WALLS);
  });

  it('is questioned when its size is not that of a building', async () => {
    for (const units of [0, 6]) {
      const text = dxf([polyline('wall', ROOM, 1000)], { units });
      await expect(read('a.dxf', text)).rejects.toThrow(
        /8000 × 6000 m.*"unit".*"mm" gives 8 × 6 m/,
      );
      expect(canonical((await read('a.dxf', text, { unit: 'mm' })).plan.walls)).toEqual(ROOM_WALLS);
    }
    const unitless = await read('a.dxf', dxf([polyline('wall', ROOM)], { units: 0 }));
    expect(unitless.warnings).toEqual([expect.stringContaining('names no unit')]);
  });

  it('gives the layers named as walls, and asks when there are none', async () => {
    const desk = line('Desks', [1, 1], [2, 1]);
    const named = await read(
      'a.dxf',
      dxf([polyline('A-WALL', ROOM), line('A-WALL-PATT', [1, 2], [2, 3]), desk]),
    );
    expect(canonical(named.plan.walls)).toEqual(ROOM_WALLS);
    expect(named.warnings[0]).toContain('"Desks"');

    const text = dxf([polyline('L1', ROOM), desk]);
    await expect(read('a.dxf', text)).rejects.toThrow(/"layers".*"L1", "Desks"/);
    await expect(read('a.dxf', text, { layers: ['L2'] })).rejects.toThrow('no layer "L2"');
    expect(await listPlanLayers(memorySource('a.dxf', text))).toEqual([
      { name: 'L1', shapes: 1 },
      { name: 'Desks', shapes: 1 },
    ]);
    const chosen = await read('a.dxf', text, {
      layers: ['l1', 'desks'],
      materials: { desks: 'wood' },
    });
    expect(chosen.plan.walls.filter((wall) => wall.material === 'wood')).toHaveLength(1);
  });

  it('places nested blocks by base point, scale and rotation', async () => {
    const blocks = [
      block('inner', [1, 1], line('0', [1, 1], [2, 1])),
      block('outer', [0, 5], insert('0', 'inner', 10, 1, 20, 5, 41, 3)),
    ];
    expect(await wallsOf([insert('wall', 'outer', 10, 10, 20, 20, 50, 90)], { blocks })).toEqual([
      '10,21 10,24',
    ]);
  });

  it('keeps the own layer of what is in a block, and repeats arrays', async () => {
    const blocks = [
      block('bay', [0, 0], line('wall', [0, 0], [0, 2]), line('desk', [1, 0], [1, 1])),
    ];
    expect(await wallsOf([insert('0', 'bay', 70, 2, 44, 4)], { blocks })).toEqual([
      '0,0 0,2',
      '4,0 4,2',
    ]);
  });

  it('mirrors a polyline whose plane is turned over, and skips paper space', async () => {
    const frame = [...polyline('wall', ROOM, 50), 67, 1];
    expect(await wallsOf([[...polyline('wall', ROOM), 230, -1], frame])).toEqual(
      canonical(loop(ROOM.map(([x, y]) => [-x, y]))),
    );
  });

  it.each([
    ['an arc', [0, 'ARC', 8, 'wall', 10, 0, 20, 0, 40, 3, 50, 0, 51, 180]],
    ['a bulge', [0, 'LWPOLYLINE', 8, 'wall', 10, 3, 20, 0, 42, 1, 10, -3, 20, 0]],
    [
      'an ellipse that is turned over',
      [0, 'ELLIPSE', 8, 'wall', 10, 0, 20, 0, 11, -3, 21, 0, 40, 1, 41, 0, 42, Math.PI, 230, -1],
    ],
  ])('follows %s with few chords', async (_, entity) => {
    const { walls } = (await read('a.dxf', dxf([entity]))).plan;
    expect(walls.length).toBeLessThan(40);
    expect(walls.reduce((sum, { from, to }) => sum + distance(from, to), 0)).toBeCloseTo(
      3 * Math.PI,
      1,
    );
    for (const { from, to } of walls) {
      expect(Math.hypot(from[0] + to[0], from[1] + to[1]) / 2).toBeGreaterThan(2.985);
      expect(from[1]).toBeGreaterThanOrEqual(0);
    }
  });

  it('says what it could not read', async () => {
    const { warnings } = await read(
      'a.dxf',
      dxf([polyline('wall', ROOM), [0, 'MLINE', 8, 'wall'], insert('wall', 'absent')]),
    );
    expect(warnings).toEqual([
      expect.stringContaining('MLINE entities are not read (1 on "wall")'),
      expect.stringContaining('"absent"'),
    ]);
  });

  it.each([
    ['0 AEC_WALL 8 0', 'AEC_WALL entities'],
    ['0 NEW_KIND_OF_WALL 8 0', 'NEW_KIND_OF_WALL entities'],
    ['0 PDFUNDERLAY 8 0', 'pictures are not read'],
    ['0 WIPEOUT 8 0', 'masks are not applied'],
    ['0 POLYLINE 8 wall 70 64', 'meshes'],
    ['0 3DFACE 8 wall 10 0 20 0 11 1 21 0 12 1 22 1', 'level or sloping'],
    ['0 LINE 8 wall 6 HIDDEN2 10 0 20 0 11 8 21 0', 'dashed lines'],
    ['0 LINE 8 wall 10 0 20 0 30 3 11 8 21 0 31 3', 'heights from 0 to 3 m'],
    ['0 LINE 8 wall 10 0 20 0 11 8 21 0 39 2 220 1 230 0', 'sideways thickness'],
  ])('warns of "%s"', async (entity, warning) => {
    const text = dxf([polyline('wall', ROOM), groups(entity), groups('0 MTEXT 8 wall 1 EOF')]);
    const { plan, warnings } = await read('a.dxf', text);
    expect(canonical(plan.walls)).toEqual(ROOM_WALLS);
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });

  it('leaves out layers that are frozen or off, unless they are named', async () => {
    const tables = [groups('0 LAYER 2 WALL-A 70 1 62 7'), groups('0 LAYER 2 WALL-B 70 0 62 -7')];
    const blocks = [block('b', [0, 0], line('wall', [0, 1], [1, 1]), line('0', [0, 2], [1, 2]))];
    const entities = [polyline('wall', ROOM), insert('wall-a', 'b'), insert('wall-b', 'b', 10, 2)];
    const text = dxf(entities, { tables, blocks });
    const extra = async (layers?: string[]) =>
      canonical((await read('a.dxf', text, { layers })).plan.walls).filter(
        (wall) => !ROOM_WALLS.includes(wall),
      );
    // Freezing an insert's layer hides all of its block. Switching it off hides only layer 0.
    expect(await extra()).toEqual(['2,1 3,1']);
    expect(await extra(['wall', 'wall-a'])).toEqual(['0,1 1,1', '0,2 1,2', '2,1 3,1']);
    expect((await read('a.dxf', text)).warnings.join()).toMatch(/frozen: "wall-a".*off: "wall-b"/);
  });

  it('is not misled by a text or a layer that reads like a keyword', async () => {
    const words = ['BLOCK', 'ENDBLK', 'ENDSEC'].flatMap((word) =>
      groups(`0 TEXT 8 ${word} 1 ${word}`),
    );
    const blocks = [block('room', [0, 0], words, polyline('wall', ROOM))];
    expect(await wallsOf([insert('0', 'room')], { blocks })).toEqual(ROOM_WALLS);
  });

  it.each([
    ['ANSI_1251', '\xd1\xf2\xe5\xed\xfb', 'Стены'],
    ['ANSI_1250', '\x8cciany', 'Ściany'],
    ['ANSI_936', '\xc7\xbd\xcc\xe5', '墙体'],
  ])('spells its layers by the code page %s', async (page, stored, name) => {
    const text = dxf([polyline(stored, ROOM), line('x', [1, 1], [2, 1])], {
      header: [9, '$DWGCODEPAGE', 3, page],
    });
    const { layers } = await read(
      'a.dxf',
      Uint8Array.from(text, (letter) => letter.charCodeAt(0)),
    );
    expect(layers.filter(({ used }) => used).map((layer) => layer.name)).toEqual([name]);
  });

  it('cuts a block at its clip, wherever it has been moved since', async () => {
    const undoShift = '40 1 40 0 40 0 40 -5 40 0 40 1 40 0 40 0 40 0 40 0 40 1 40 0';
    const objects = [
      groups('0 DICTIONARY 5 A 3 ACAD_FILTER 360 B 0 DICTIONARY 5 B 3 SPATIAL 360 C'),
      groups(`0 SPATIAL_FILTER 5 C 70 2 10 6 20 0 10 9 20 2 71 1 ${undoShift} ${undoShift}`),
    ];
    const blocks = [block('b', [0, 0], line('0', [0, 1], [20, 1]), line('0', [0, 3], [20, 3]))];
    expect(await wallsOf([insert('wall', 'b', 360, 'A', 50, 90)], { blocks, objects })).toEqual([
      '-1,1 -1,4',
    ]);
  });

  it('takes hatches for walls only where their layer has no lines', async () => {
    const hatch = groups(
      '0 HATCH 8 wall 91 1 92 2 93 3 10 1 20 1 10 3 20 1 10 3 20 2 97 0 75 0 10 9 20 9',
    );
    expect(await wallsOf([hatch])).toEqual(['1,1 3,1', '1,1 3,2', '3,1 3,2']);
    const text = dxf([hatch, polyline('wall', ROOM)]);
    for (const options of [{}, { layers: ['wall'] }]) {
      const { plan, warnings } = await read('a.dxf', text, options);
      expect(canonical(plan.walls)).toEqual(ROOM_WALLS);
      expect(warnings).toEqual([expect.stringContaining('"wall (hatches)"')]);
    }
    const both = await read('a.dxf', text, { layers: ['wall', 'wall (hatches)'] });
    expect(both.plan.walls).toHaveLength(9);
  });

  it('keeps a foundation from displacing the wall on it, or says that it has', async () => {
    const faces = (layer: string, ...ys: number[]) => ys.map((y) => line(layer, [0, y], [5, y]));
    const entities = [...faces('A-WALL', 0, 0.1), ...faces('S-FNDN-WALL', -0.1, 0.3)];
    expect(await wallsOf(entities)).toEqual(['0,0 5,0', '0,0.1 5,0.1']);
    const { warnings } = await read('a.dxf', dxf(entities), { layers: ['A-WALL', 'S-FNDN-WALL'] });
    expect(warnings).toEqual([expect.stringContaining('(2 on "A-WALL") because "S-FNDN-WALL"')]);
  });

  it('is refused when it is cut off, damaged, endless or not text', async () => {
    const text = dxf([line('wall', [0, 0], [7.25, 0])]);
    await expect(read('a.dxf', text.slice(0, -20))).rejects.toThrow('cut off');
    await expect(read('a.dxf', text.replace('7.25', '7,25'))).rejects.toThrow(
      /line \d+: "7,25" is not a number/,
    );
    await expect(
      wallsOf([insert('wall', 'a')], { blocks: [block('a', [0, 0], insert('0', 'a'))] }),
    ).rejects.toThrow('contains itself');
    const blocks = [block('a', [0, 0], line('0', [0, 0], [1, 0]))];
    await expect(wallsOf([insert('wall', 'a', 70, 30000, 71, 30000)], { blocks })).rejects.toThrow(
      'limit',
    );
    await expect(read('a.dwg', 'AC1027\0\0\0')).rejects.toThrow('save it as an ASCII DXF');
  });
});
