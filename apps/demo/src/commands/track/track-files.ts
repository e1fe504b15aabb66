import {
  createMcapWriter,
  formatTrackRow,
  formatTumRow,
  TRACK_CSV_HEADER,
  TUM_HEADER,
} from '@mint-uwb/formats';
import type { FeatureMap } from '@mint-uwb/geometry';
import type { Estimate, TrackerSetup } from '@mint-uwb/slam';
import type { OutputFolder } from '../../cli/output-files';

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
  flags: TrackFileFlags,
): Promise<TrackFiles> {
  const csv = outputs.create('track.csv');
  const tum = flags.tum ? outputs.create('track.tum') : undefined;
  const mcap = flags.mcap
    ? await createMcapWriter(setup, outputs.create('track.mcap').write)
    : undefined;
  await csv.write(TRACK_CSV_HEADER);
  await tum?.write(TUM_HEADER);
  return {
    async write(estimate) {
      await csv.write(formatTrackRow(estimate));
      await tum?.write(formatTumRow(estimate, setup.agentHeight));
      await mcap?.add(estimate);
    },
    finish: async (map) => mcap?.end(map),
  };
}
