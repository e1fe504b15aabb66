import { FormatError } from '../../format-error';
import { respellerFor } from '../code-page';
import { readRecords, type DxfRecord } from './records';

/** Metres in a unit, by the header's $INSUNITS. */
const UNITS: Readonly<Record<number, number>> = {
  1: 0.0254,
  2: 0.3048,
  3: 1609.344,
  4: 0.001,
  5: 0.01,
  6: 1,
  7: 1000,
  9: 0.0000254,
  10: 0.9144,
  13: 1e-6,
  14: 0.1,
  15: 10,
  16: 100,
  21: 1200 / 3937,
  22: 100 / 3937,
  23: 3600 / 3937,
};

/** The code pages whose names are not `windows-` and their number. */
const CODE_PAGES: Readonly<Record<string, string>> = {
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
};
/** AutoCAD 2007. From it on a DXF is UTF-8, whatever code page its header names. */
const FIRST_UNICODE_VERSION = 'AC1021';

export interface Entity {
  readonly record: DxfRecord;
  /** Those of a POLYLINE, which follow it as records of their own. */
  readonly vertices: DxfRecord[];
}

export interface Block {
  readonly record: DxfRecord;
  readonly entities: Entity[];
}

export interface DxfDocument {
  /** Metres in one unit, if the header says. */
  readonly unit?: number;
  /** Of the model and of the sheets. */
  readonly entities: readonly Entity[];
  block(name: string): Block | undefined;
  tableEntry(table: 'LAYER' | 'LTYPE', name: string): DxfRecord | undefined;
  object(handle: string | undefined): DxfRecord | undefined;
  /** A name as the user sees it. */
  spell(stored: string): string;
}

/** Sorts a DXF's records by section, so that they can be looked up. Names have no letter case. */
export function readDocument(text: string, file: string): DxfDocument {
  const header = new Map<string, string | undefined>();
  const entities: Entity[] = [];
  const blocks = new Map<string, Block>();
  const entries = new Map<string, DxfRecord>();
  const objects = new Map<string | undefined, DxfRecord>();
  let section: string | undefined;
  let owner = entities;

  for (const record of readRecords(text, file)) {
    const { type } = record;
    const name = record.text(2)?.toUpperCase() ?? '';
    const refuse = (cause: string): never => {
      throw new FormatError(file, cause, `line ${record.line}`);
    };
    if (type === 'SECTION' || type === 'ENDSEC') {
      section = record.text(2)?.toUpperCase();
      owner = entities;
      for (const { values } of record.parts(9)) header.set(values[0], values[1]);
    } else if (section === 'TABLES') entries.set(`${type} ${name}`, record);
    else if (section === 'OBJECTS') objects.set(record.text(5)?.toUpperCase() ?? '', record);
    else if (section === undefined) refuse(`${type.slice(0, 40)} is outside every section`);
    else if (section !== 'BLOCKS' && section !== 'ENTITIES') continue;
    else if (type === 'BLOCK') {
      owner = /^[*$]MODEL_SPACE$/.test(name) ? entities : [];
      blocks.set(name, { record, entities: owner });
    } else if (type === 'VERTEX') {
      const polyline = owner.at(-1);
      if (polyline?.record.type !== 'POLYLINE') refuse('a VERTEX follows no POLYLINE');
      polyline?.vertices.push(record);
    } else if (type !== 'ENDBLK') owner.push({ record, vertices: [] });
  }

  const isUnicode = (header.get('$ACADVER') ?? '') >= FIRST_UNICODE_VERSION;
  const page = /\d{3,4}$/.exec(header.get('$DWGCODEPAGE') ?? '')?.[0];
  const respell = respellerFor(
    isUnicode || !page ? undefined : (CODE_PAGES[page] ?? `windows-${page}`),
  );
  return {
    unit: UNITS[Number(header.get('$INSUNITS'))],
    entities,
    block: (name) => blocks.get(name.toUpperCase()),
    tableEntry: (table, name) => entries.get(`${table} ${name.toUpperCase()}`),
    object: (handle) => objects.get(handle?.toUpperCase()),
    // Letters outside the code page are spelt as \U+00E4.
    spell: (stored) =>
      respell(stored).replace(/\\U\+([0-9a-f]{4})/gi, (_, code: string) =>
        String.fromCharCode(parseInt(code, 16)),
      ),
  };
}
