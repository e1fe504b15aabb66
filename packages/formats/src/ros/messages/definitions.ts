import { parse } from '@foxglove/rosmsg';

export type Definition = ReturnType<typeof parse>[number];

/** A type's own definition, and then those of the types that it uses. All names are `package/Type`. */
export type MessageType = readonly Definition[];

/** Finds a type that the recording does not define. */
export type FindDefinition = (type: string) => Definition | undefined;

/** A message's field that holds numbers or text, such as `ranges[].id`. */
export interface Leaf {
  readonly path: string;
  readonly type: string;
}

/** Far above any real message. They end a definition that contains itself. */
const [DEEPEST_FIELD, MOST_LEAVES] = [12, 2000];

const TIME_TYPES = new Map([
  ['builtin_interfaces/Time', 'time'],
  ['builtin_interfaces/Duration', 'duration'],
]);

/** ROS 2 writes `sensor_msgs/msg/Range` for `sensor_msgs/Range`. */
export function plainType(type: string): string {
  return type.replace('/msg/', '/');
}

/** Parses the text of .msg files. A bag that was converted has the other version's names in it. */
export function parseDefinitions(text: string, isRos2: boolean): Definition[] {
  const options = { ros2: isRos2, skipTypeFixup: true };
  try {
    return parse(text, options);
  } catch {
    return parse(text, { ...options, ros2: !isRos2 });
  }
}

/** Gathers the definitions that a type needs. It throws with the name of one that is missing. */
export function resolveType(type: string, find: FindDefinition): MessageType {
  const resolved: Definition[] = [];
  const names = [plainType(type)];
  for (const name of names) {
    const found = find(name);
    if (!found) throw new MissingType(name);
    const definitions = found.definitions.map((field) => {
      if (!field.isComplex) return field;
      const inner = qualified(plainType(field.type), name);
      const time = TIME_TYPES.get(inner);
      if (time) return { ...field, type: time, isComplex: false };
      if (!names.includes(inner)) names.push(inner);
      return { ...field, type: inner };
    });
    resolved.push({ name, definitions });
  }
  return resolved;
}

export class MissingType extends Error {}

/** A name with no package is of the package that uses it. */
function qualified(type: string, user: string): string {
  if (type.includes('/')) return type;
  return type === 'Header' ? 'std_msgs/Header' : `${user.split('/')[0]}/${type}`;
}

export function listLeaves(type: MessageType): Leaf[] {
  const leaves: Leaf[] = [];
  let visited = 0;
  const visit = (definition: Definition | undefined, prefix: string, depth: number): void => {
    for (const field of definition?.definitions ?? []) {
      if (field.isConstant || depth > DEEPEST_FIELD || ++visited > MOST_LEAVES) continue;
      const path = `${prefix}${field.name}${field.isArray ? '[]' : ''}`;
      if (!field.isComplex) leaves.push({ path, type: field.type });
      else
        visit(
          type.find(({ name }) => name === field.type),
          `${path}.`,
          depth + 1,
        );
    }
  };
  visit(type[0], '', 0);
  return leaves;
}
