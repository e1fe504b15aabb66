import type { Point } from '@mint-uwb/geometry';
import { describe, expect, it } from 'vitest';
import { canonical, geoJson, polygon, read, ROOM, ROOM_WALLS } from '../testing/drawings';

// The tabulated lengths of a degree on WGS 84 at 45°, in metres.
const inDegrees = ROOM.map(([x, y]): Point => [15 + x / 78_847, 45 + y / 111_132]);

describe('GeoJSON', () => {
  it('is taken as metres when it is too large for degrees', async () => {
    const result = await read('a.geojson', geoJson([polygon(ROOM)]));
    expect(canonical(result.plan.walls)).toEqual(ROOM_WALLS);
    expect(result.geodeticOrigin).toBeUndefined();
  });

  it('turns longitude and latitude into metres east and north', async () => {
    const text = geoJson([polygon(inDegrees)]);
    const result = await read('a.json', text);
    expect(canonical(result.plan.walls)).toEqual(ROOM_WALLS);
    expect(result.geodeticOrigin).toEqual([15, 45]);
    const moved = await read('a.json', text, { origin: inDegrees[1], unit: 'degrees' });
    expect(canonical(moved.plan.walls)).toContain('-8,0 0,0');
  });

  it('undoes the stretch of Web Mercator', async () => {
    const radius = 6_378_137;
    const projected = inDegrees.map(([longitude, latitude]): Point => [
      (radius * longitude * Math.PI) / 180,
      radius * Math.log(Math.tan(Math.PI / 4 + (latitude * Math.PI) / 360)),
    ]);
    const crs = { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::3857' } };
    expect(
      canonical((await read('a.geojson', geoJson([polygon(projected)], { crs }))).plan.walls),
    ).toEqual(ROOM_WALLS);
  });

  it('warns of a national grid, and moves it on request', async () => {
    const text = geoJson([polygon(ROOM.map(([x, y]) => [x + 500_000, y + 5_200_000]))]);
    expect((await read('a.geojson', text)).warnings[0]).toContain('--origin');
    expect(
      canonical((await read('a.geojson', text, { origin: [500_000, 5_200_000] })).plan.walls),
    ).toEqual(ROOM_WALLS);
  });

  it('does not lay storeys over one another', async () => {
    const text = geoJson(
      [0, 1].map((level) =>
        polygon(ROOM, { type: 'wall', level, material: level ? 'Glass' : 'brick' }),
      ),
    );
    await expect(read('a.geojson', text)).rejects.toThrow(/2 storeys.*"level 1\/wall"/);
    const { walls } = (await read('a.geojson', text, { layers: ['level 1'] })).plan;
    expect(walls.map((wall) => wall.material)).toEqual(Array(6).fill('glass'));
  });

  it('names the place of a bad position', async () => {
    const text = geoJson([polygon(ROOM)]).replace('[8,3]', '[8,null]');
    await expect(read('a.geojson', text)).rejects.toThrow('features[0].geometry.coordinates[0][2]');
  });
});
