import { openRecording, readScene, readTruth } from '@mint-uwb/formats';
import type { MapMode } from '@mint-uwb/slam';
import { openReplay } from '../../../pipeline/replay';
import { interpolateTruth } from '../../../pipeline/score';
import type { GivenFile } from '../../ui/files';
import { findScene, openerFor, sourceOf } from '../../ui/given-files';
import { type Feed, Run } from './run';

/** A scene does not name its truth, so the file's name has to. */
const TRUTH_NAME = /truth.*\.(csv|tsv|txt)$/i;

/** Opens a recording as `track` does. */
export async function replay(files: readonly GivenFile[], map: MapMode | undefined): Promise<Run> {
  // A lone JSON file that does not look like a scene is best explained by the scene's reader.
  const given = (await findScene(files)) ?? files.find(({ path }) => /\.json$/i.test(path));
  if (!given) {
    throw new Error(
      `${files[0]?.path ?? 'The folder'}: a recording needs its scene.json, so drop that with it. A floor plan belongs in the Plan view.`,
    );
  }
  const open = openerFor(given, files);
  const scene = await readScene(sourceOf(given), open);
  const { tags = [] } =
    scene.measurements.kind === 'ranges' ? await openRecording(scene, open) : {};
  const tag = tags.length > 1 ? tags[0] : undefined;
  const recording = await openReplay(scene, open, tag);
  const { file, setup, frameCount } = recording;

  const references = files.filter(({ file: { name } }) => TRUTH_NAME.test(name));
  const reference = references.length === 1 ? await readTruth(sourceOf(references[0])) : undefined;
  const truth = reference && interpolateTruth(reference.positions);
  const warnings = [...recording.warnings, ...(reference?.warnings ?? [])];
  if (tag !== undefined)
    warnings.push(`Of the recording's ${tags.length} tags, "${tag}" is shown.`);
  if (references.length > 1) warnings.push('Several files are called truth, so none is used.');

  const frames = recording.frames()[Symbol.asyncIterator]();
  const place = { walls: setup.floorPlan?.walls ?? [], anchors: setup.anchors };
  const feed: Feed = {
    info: { source: 'recording', title: file, ...place, scene, frameCount, warnings },
    setup,
    async next({ silent }) {
      const next = await frames.next();
      if (next.done) return undefined;
      const measurements = next.value.measurements.filter(({ anchor }) => !silent.includes(anchor));
      return { frame: { ...next.value, measurements }, truth: truth?.(next.value.time) };
    },
  };
  return new Run(feed, () => ({ map }));
}
