import { distance } from '@mint-uwb/geometry';
import { describe, expect, it } from 'vitest';
import { memorySource } from '../../bytes/byte-source';
import { listPlanLayers } from '../read-floor-plan';
import {
  block,
  canonical,
  dxf,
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
      expect.stringContaining('1 MLINE'),
      expect.stringContaining('"absent"'),
    ]);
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
