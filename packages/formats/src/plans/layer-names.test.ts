import { expect, it } from 'vitest';
import { roleOf } from './layer-names';

it.each([
  [
    'wall',
    ['A-WALL', 'MURS_ETAGE', 'RESIDENTIAL WALLS', 'ExteriorWalls2', 'Außenwand', 'Doors/Wall'],
  ],
  ['other', ['A-WALL-PATT', 'WALL_TAGS', 'Wall dimensions', 'Walls/Doors', 'wall (hatches)']],
  ['foundation', ['S-STEM-WALL']],
  [undefined, ['Wallpaper', 'Mural', 'Ground floor/g12']],
])('takes for %s: %j', (role, names) => {
  expect(names.map(roleOf)).toEqual(names.map(() => role));
});
