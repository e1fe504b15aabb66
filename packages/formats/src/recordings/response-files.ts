import type { ComplexBuffer } from '@mint-uwb/signal';
import { openArray } from '../arrays/open-array';
import type { OpenFile } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import type { ArrayReference, ResponseFiles, SceneContent } from '../scene/scene';
import { counted, quoteList } from '../text/wording';
import { asFrameArray, type FrameArray, type FrameArrayOptions } from './frame-array';
import { readFrameTimes, type FrameTimes } from './frame-times';

/** The arrays of a recording, one or one for each anchor, as one run of timed frames. */
export interface ResponseSeries {
  readonly anchors: readonly string[];
  readonly arrays: readonly FrameArray[];
  readonly times: FrameTimes;
  readonly warnings: readonly string[];
  frames(): AsyncGenerator<{ time: number; channels: ComplexBuffer[] }>;
}

export async function openFrameArray(
  reference: string | ArrayReference,
  options: FrameArrayOptions & { readonly variable?: string },
  open: OpenFile,
): Promise<FrameArray> {
  const own = typeof reference === 'string' ? { file: reference } : reference;
  const array = await openArray(await open(own.file), own.variable ?? options.variable);
  return asFrameArray(array, { ...options, axes: own.axes ?? options.axes });
}

/** The scene's anchors that a setting by id covers, in the scene's order, and a word on the rest. */
export function anchorsIn(
  scene: SceneContent & { readonly file: string },
  byId: object | undefined,
): { anchors: string[]; warnings: string[] } {
  const ids = scene.anchors.map(({ id }) => id);
  const anchors = ids.filter((id) => !byId || Object.hasOwn(byId, id));
  const silent = ids.filter((id) => !anchors.includes(id));
  const warning = `${scene.file}: there are no measurements of anchor ${quoteList(silent)}`;
  return { anchors, warnings: silent.length > 0 ? [warning] : [] };
}

export async function openResponseFiles(
  scene: SceneContent & { readonly file: string },
  entry: ResponseFiles & { readonly samples?: number },
  open: OpenFile,
): Promise<ResponseSeries> {
  const { file = '', files, variable, axes, samples } = entry;
  const { anchors, warnings } = anchorsIn(scene, files);
  const arrays: FrameArray[] = [];
  for (const group of files ? anchors.map((id) => [id]) : [anchors]) {
    const options = { anchors: group, variable, axes, samples };
    arrays.push(await openFrameArray(files?.[group[0]] ?? file, options, open));
  }

  const shortest = arrays.reduce((a, b) => (b.frameCount < a.frameCount ? b : a));
  const longer = arrays.find(({ frameCount }) => frameCount > shortest.frameCount);
  if (longer && !shortest.isCut) {
    const reason = `it has ${counted(shortest.frameCount, 'frame')}, and ${longer.file} has ${longer.frameCount}`;
    throw new FormatError(shortest.file, `${reason}; every anchor needs the same frames`);
  }
  const times = await readFrameTimes(entry, shortest, open);

  return {
    anchors,
    arrays,
    times,
    warnings: [...warnings, ...arrays.flatMap((array) => array.warnings), ...times.warnings],
    async *frames() {
      const readers = arrays.map((array) => array.frames());
      for (let frame = 0; frame < times.count; frame++) {
        const channels: ComplexBuffer[] = [];
        for (const reader of readers) channels.push(...(await reader.next()).value);
        yield { time: times.at(frame), channels };
      }
    },
  };
}
