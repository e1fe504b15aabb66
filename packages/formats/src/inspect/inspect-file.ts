import { arrayFormat } from '../arrays/open-array';
import { readHead, type ByteSource, type OpenFile } from '../bytes/byte-source';
import { rosFormat } from '../ros/ros-format';
import { decodeText, detectEncoding } from '../text/encoding';
import type { Inspection } from './inspection';

const HEAD_BYTES = 4096;

const ARRAY_FORMATS: Readonly<Record<string, string>> = {
  npy: 'NumPy array',
  zip: 'NumPy archive',
  mat5: 'MATLAB v5 to v7',
  hdf5: 'MATLAB v7.3 or HDF5',
};

const JSON_START = /^\s*(\{|\/\*|\/\/[^\n]*\n\s*(\{|\/[/*]))/;
const DRAWING_START = /^\s*(<|0\s+SECTION|999\s*[\r\n]|AC\d{4}|AutoCAD|%PDF|ISO-10303|.PNG)/;
const TOUCHSTONE_OPTIONS = /^[ \t]*(#[ \t]*[kmg]?hz[ \t]+[syzhg]\b|\[version\])/im;

export interface InspectOptions {
  /** .msg files, for the types that a ROS recording does not define. */
  readonly definitions?: readonly ByteSource[];
}

/**
 * Tells what any file that this package reads holds, and suggests its entry in a scene, under the
 * source's name. `open` is used only if the file is a scene, to check the files that it names.
 */
export async function inspectFile(
  source: ByteSource,
  open: OpenFile,
  { definitions = [] }: InspectOptions = {},
): Promise<Inspection> {
  const path = source.name.replaceAll('\\', '/');
  if (await rosFormat(source)) return (await import('./ros')).inspectRos(source, path, definitions);
  const format = await arrayFormat(source);
  if (format) return (await import('./arrays')).inspectArrays(source, ARRAY_FORMATS[format], path);

  const bytes = await readHead(source, HEAD_BYTES);
  const head = decodeText(bytes, detectEncoding(bytes));
  const asText = (): Promise<Inspection> => inspectText(source, path, head, open);
  if (/\.(dxf|svg|geojson)$/i.test(path)) return asText();
  const { asKitOrTable } = await import('../readings/read-readings');
  const { inspectKitLog } = await import('./kit-logs');
  return asKitOrTable(source, (kit) => inspectKitLog(source, path, kit), asText);
}

async function inspectText(
  source: ByteSource,
  path: string,
  head: string,
  open: OpenFile,
): Promise<Inspection> {
  if (JSON_START.test(head) || /\.(jsonc?|geojson)$/i.test(path)) {
    return (await import('./documents')).inspectJson(source, path, open);
  }
  if (DRAWING_START.test(head) || /\.(dxf|svg)$/i.test(path)) {
    return (await import('./plans')).inspectPlan(source, path);
  }
  if (TOUCHSTONE_OPTIONS.test(head) || /\.[syzhg]\d+p$/i.test(path)) {
    return (await import('./instruments')).inspectTouchstone(source, path);
  }
  if (/DecaRanging|\bChan \d|Accum Len/.test(head)) {
    return (await import('./instruments')).inspectDecaRanging(source, path);
  }
  return (await import('./tables')).inspectTable(source, path);
}
