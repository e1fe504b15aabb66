import { MATERIALS, type Material } from '@mint-uwb/geometry';

/** "Wall" as a word of a layer's name, as in A-WALL, in the languages of common CAD templates. */
const WALL =
  /^((dry|fire|curtain|ext|int)?walls?|partitions?|(aus?sen|außen|innen|trenn)?(wand|wände|waende)|mauer(n|werk)?|murs?|cloisons?|muros?|muri|pared(es?)?|paret[ei]|tabiques?|muur|muren|wanden|vägg(ar)?|[sś]cian[ay]|st[eě]n[ay]|стен[аы]|перегородки)$|[墙牆壁벽]/u;
/** Layers about walls that hold something else, such as A-WALL-PATT. */
const ANNOTATION =
  /^(patt\w*|hatch\w*|schraffur\w*|hachures?|iden|ident|identifiers?|anno\w*|text\w*|dims?|dimensions?|tags?|labels?|demo|demol\w*)$/;
/** What a wall's group may hold besides the wall. */
const FITTING =
  /^(doors?|doorways?|swings?|openings?|tür(en)?|portes?|puertas?|furniture|furnishings?|fixtures?)$/u;
/** Walls below the floor, which are wider than the ones on it. */
const FOUNDATION = /^(stem|fndn|foundations?|footings?|fundament\w*|fondations?)$/;

const MOST_NAMES_SHOWN = 40;

/** What a layer's name says that it holds. In a path, the innermost part that says anything counts. */
export function roleOf(layer: string): 'wall' | 'foundation' | 'other' | undefined {
  for (const part of layer.split('/').reverse()) {
    const words = part
      .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
      .toLowerCase()
      .split(/\P{L}+/u);
    const has = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
    if (has(ANNOTATION)) return 'other';
    if (has(WALL)) return has(FOUNDATION) ? 'foundation' : 'wall';
    if (has(FITTING)) return 'other';
  }
  return undefined;
}

export function materialNamed(name: string): Material | undefined {
  const word = name.trim().toLowerCase();
  if (word === 'window' || word === 'windows') return 'glass';
  return MATERIALS.find((material) => word === material || word === `${material}s`);
}

export function quoted(names: Iterable<string>, most = MOST_NAMES_SHOWN): string {
  const all = [...names];
  const shown = all.slice(0, most).map((name) => `"${name}"`);
  const more = all.length - shown.length;
  return shown.join(', ') + (more > 0 ? ` and ${more} more` : '');
}
