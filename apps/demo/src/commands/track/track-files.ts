import { createMcapWriter, createTrackCsv, formatTumRow, TUM_HEADER } from '@mint-uwb/formats';
import type { FeatureMap } from '@mint-uwb/geometry';
import type { Estimate, TrackerSetup } from '@mint-uwb/slam';
import type { OutputFolder, OutputStream } from '../../cli/output-files';

const LONGEST_NAME = 60;

export interface TrackFileFlags {
  readonly tum?: boolean;
  readonly mcap?: boolean;
}

/** The files that get one entry a frame. */
export interface TrackFiles {
  write(estimate: Estimate): Promise<void>;
  finish(map: FeatureMap): Promise<void>;
}

export async function openTrackFiles(
  outputs: OutputFolder,
  setup: TrackerSetup,
  { height, tags }: { readonly height: boolean; readonly tags: readonly string[] },
  flags: TrackFileFlags,
): Promise<TrackFiles> {
  const csv = outputs.create('track.csv');
  const table = createTrackCsv({ height, tag: tags.length > 0 });
  const tum = flags.tum ? await openTumFiles(outputs, tags) : undefined;
  const mcap = flags.mcap
    ? await createMcapWriter(setup, outputs.create('track.mcap').write)
    : undefined;
  await csv.write(table.header);
  return {
    async write(estimate) {
      await csv.write(table.formatRow(estimate));
      await tum?.get(estimate.tag)?.write(formatTumRow(estimate, setup.agentHeight));
      await mcap?.add(estimate);
    },
    finish: async (map) => mcap?.end(map),
  };
}

/** A TUM file holds one trajectory, so each tag has its own, with its name in a comment. */
async function openTumFiles(
  outputs: OutputFolder,
  tags: readonly string[],
): Promise<Map<string | undefined, OutputStream>> {
  const files = new Map<string | undefined, OutputStream>();
  if (tags.length === 0) files.set(undefined, outputs.create('track.tum'));
  // Some disks do not tell letter cases apart.
  const taken = new Set<string>();
  for (const tag of tags) {
    const stem = tag.replace(/[^\w-]/g, '_').slice(0, LONGEST_NAME);
    let name = stem;
    for (let n = 2; taken.has(name.toLowerCase()); n++) name = `${stem}-${n}`;
    taken.add(name.toLowerCase());
    files.set(tag, outputs.create(`track-${name}.tum`));
  }
  for (const [tag, file] of files) {
    await file.write(
      tag === undefined ? TUM_HEADER : `# tag ${JSON.stringify(tag)}\n${TUM_HEADER}`,
    );
  }
  return files;
}
