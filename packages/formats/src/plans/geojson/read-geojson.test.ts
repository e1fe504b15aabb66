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
    expect((await read('a.geojson', text)).warnings.join()).toMatch(/no projection.*--origin/);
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

  const names = async (...args: Parameters<typeof read>) =>
    (await read(...args)).layers.map(({ name }) => name);
  const named = (name: string) => ({ crs: { type: 'name', properties: { name } } });
  const gridded = ROOM.map(([x, y]): Point => [x + 1e6, y + 6e6]);

  it.each([
    ['ESRI:102100', 0],
    ['http://www.opengis.net/def/crs/EPSG/0/3857', 0],
    ['EPSG:3395', 0.081_819_190_84],
  ])('undoes the stretch of %s, also if the unit is said to be metres', async (name, e) => {
    const projected = inDegrees.map(([longitude, latitude]): Point => {
      const phi = (latitude * Math.PI) / 180;
      const flattening = ((1 - e * Math.sin(phi)) / (1 + e * Math.sin(phi))) ** (e / 2);
      const northing = Math.log(Math.tan(Math.PI / 4 + phi / 2) * flattening);
      return [(6_378_137 * longitude * Math.PI) / 180, 6_378_137 * northing];
    });
    const text = geoJson([polygon(projected)], named(name));
    for (const options of [{}, { unit: 'm', origin: projected[0] }]) {
      expect(canonical((await read('a.geojson', text, options)).plan.walls)).toEqual(ROOM_WALLS);
    }
  });

  it('doubts the scale of a grid that it does not know', async () => {
    const warningsIn = async (name: string, unit?: string) =>
      (
        await read('a.geojson', geoJson([polygon(gridded)], named(name)), {
          origin: gridded[0],
          unit,
        })
      ).warnings;
    expect(await warningsIn('EPSG:2263')).toEqual([expect.stringContaining('2263 is not known')]);
    expect(await warningsIn('EPSG:2263', 'ft')).toEqual([]);
    expect(await warningsIn('EPSG:32633')).toEqual([]);
  });

  it('is in degrees despite a stray feature far away', async () => {
    const stray = polygon(
      inDegrees.map(([x, y]) => [x + 2, y + 2]),
      { type: 'kiosk' },
    );
    const { plan } = await read(
      'a.geojson',
      geoJson([polygon(inDegrees, { type: 'wall' }), stray]),
    );
    expect(canonical(plan.walls)).toEqual(ROOM_WALLS);
  });

  it('notices latitude before longitude', async () => {
    const turned = ROOM.map(([x, y]): Point => [
      15 + (0.8 * x - 0.6 * y) / 78_847,
      45 + (0.6 * x + 0.8 * y) / 111_132,
    ]);
    expect((await read('a.geojson', geoJson([polygon(turned)]))).warnings).toEqual([]);
    const swapped = geoJson([polygon(turned.map(([x, y]) => [y, x]))]);
    expect((await read('a.geojson', swapped)).warnings[0]).toContain('latitude comes first');
  });

  it.each(['ordinal', 'LEVEL_ID', 'floorNumber', 'level_ids'])(
    'tells storeys by "%s"',
    async (key) => {
      const text = geoJson([0, [1]].map((level) => polygon(ROOM, { [key]: level })));
      await expect(read('a.geojson', text)).rejects.toThrow('2 storeys');
    },
  );

  it.each([
    { level: '0;1' },
    { level: '-1-2' },
    { level: 0, repeat_on: '1' },
    { tags: { level: '0; 1' } },
  ])('puts %j on each of its storeys', async (levels) => {
    const text = geoJson([polygon(ROOM, { indoor: 'wall', layer: '1', ...levels })]);
    for (const layer of ['level 0', 'level 1/wall']) {
      const { plan } = await read('a.geojson', text, { layers: [layer] });
      expect(canonical(plan.walls)).toEqual(ROOM_WALLS);
    }
  });

  it('names features that have no level, and storeys that only heights tell', async () => {
    const text = geoJson(
      [{ level: 0 }, { level: 1 }, { type: 'shell' }].map((p) => polygon(ROOM, p)),
    );
    const options = { layers: ['level 0'] };
    expect((await read('a.geojson', text, options)).warnings[0]).toMatch(/no level.*"shell"/);
    expect(await names('a.geojson', text, options)).toContain('shell');
    const stacked = {
      type: 'MultiLineString',
      coordinates: [0, 3].map((z) => ROOM.map((p) => [...p, z])),
    };
    expect((await read('a.geojson', JSON.stringify(stacked))).warnings[0]).toContain(
      'from 0 to 3 m',
    );
  });

  it('closes a ring that was left open', async () => {
    const { plan } = await read(
      'a.geojson',
      JSON.stringify({ type: 'Polygon', coordinates: [ROOM] }),
    );
    expect(canonical(plan.walls)).toEqual(ROOM_WALLS);
  });

  it('names the place of a bad position', async () => {
    const text = geoJson([polygon(ROOM)]).replace('[8,3]', '[8,null]');
    await expect(read('a.geojson', text)).rejects.toThrow('features[0].geometry.coordinates[0][2]');
  });
});
