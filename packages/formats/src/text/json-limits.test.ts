import { describe, expect, it } from 'vitest';
import { LIMITS } from '../limits';
import { checkJsonLimits } from './json-limits';

const check = (text: string) => () => checkJsonLimits(text, 'a.json');
const items = (count: number) => `[${'{"from":[0,0]},'.repeat(count)}]`;
const DEEP = '['.repeat(LIMITS.nesting + 1);

describe('the limits of long JSON', () => {
  it('counts the walls, and no other list', () => {
    const [most, more] = [items(LIMITS.walls), items(LIMITS.walls + 1)];
    expect(check(`{"walls": ${most}, "features": ${more}}`)).not.toThrow();
    expect(check(`{"floorPlan": {"walls": /* " */ ${more}}}`)).toThrow(/100,001 walls/);
  });

  it('counts brackets only outside strings and comments', () => {
    expect(check(`// ${DEEP}\n{"a\\"${DEEP}": 1 /* ${DEEP} */}`)).not.toThrow();
    expect(check(`// "\n{"a\\\\": ${DEEP}`)).toThrow(/levels of nesting/);
  });
});
