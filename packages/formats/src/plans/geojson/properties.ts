export type Fields = Readonly<Record<string, unknown>>;

/** The properties that name a feature's layer, the likeliest first. */
const LAYER_KEYS = ['layer', 'type', 'category', 'indoor', 'kind', 'class'];
/** Those that name its storey in OpenStreetMap, IMDF, ArcGIS Indoors and their like. */
const LEVEL_KEYS = [
  ...['level', 'floor', 'levelid', 'ordinal', 'levelids', 'floorid', 'storey', 'story'],
  ...['floorlevel', 'floornumber', 'floorno', 'floornum', 'floorname', 'levelnumber', 'levelname'],
  ...['verticalorder', 'zlevel', 'lvl', 'etage', 'geschoss', 'stockwerk', 'niveau', 'planta'],
];
/** More than any building has. */
const MOST_LEVELS = 200;

export function fieldsOf(value: unknown): Fields {
  return typeof value === 'object' && value !== null ? (value as Fields) : {};
}

/** A feature's properties by their names in small letters, with OpenStreetMap's `tags` among them. */
export function propertiesOf(value: unknown): Map<string, string> {
  const fields = fieldsOf(value);
  const properties = new Map<string, string>();
  for (const [name, entry] of [
    ...Object.entries(fields),
    ...Object.entries(fieldsOf(fields.tags)),
  ]) {
    const key = name.toLowerCase().replace(/[-_ ]/g, '');
    const items = [entry]
      .flat()
      .filter((item) => typeof item === 'string' || typeof item === 'number');
    if (items.length > 0 && !properties.has(key)) properties.set(key, items.join(';'));
  }
  return properties;
}

export function kindOf(properties: ReadonlyMap<string, string>): string {
  const kinds = LAYER_KEYS.flatMap((key) => properties.get(key) ?? []);
  // In OpenStreetMap, `layer` is a number for what lies above what, and `type` that of the element.
  const isTelling = (kind: string): boolean => !/^(-?\d+|way|relation|multipolygon)$/.test(kind);
  return (properties.has('indoor') ? kinds.find(isTelling) : undefined) ?? kinds[0] ?? 'features';
}

/** The level as it is written, such as `0;1` or `-1-2`. */
export function levelOf(properties: ReadonlyMap<string, string>): string | undefined {
  return LEVEL_KEYS.map((key) => properties.get(key)).find((level) => level?.trim());
}

/** Every storey that a feature is on: those of its level, and of OpenStreetMap's `repeat_on`. */
export function storeysOf(properties: ReadonlyMap<string, string>): string[] {
  const items = `${levelOf(properties) ?? ''};${properties.get('repeaton') ?? ''}`.split(';');
  const storeys = items.flatMap((item) => {
    const [, from, to] = /^(-?\d{1,3})-(-?\d{1,3})$/.exec(item.trim())?.map(Number) ?? [];
    if (!(to > from && to - from < MOST_LEVELS)) return item.trim() || [];
    return Array.from({ length: to - from + 1 }, (_, step) => String(from + step));
  });
  return [...new Set(storeys)];
}
