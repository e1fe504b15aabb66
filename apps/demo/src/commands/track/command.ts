import type { Command } from 'commander';
import { addTrackerOptions } from '../../cli/tracker-options';
import type { TrackFlags } from './run';

const NOTES = `
It always writes:
  track.csv       one row a frame: position, velocity, covariance and status;
                  z, var_z and tag where they are in use
  map.json        anchors, virtual anchors and walls, with their uncertainty
  map-plan.json   the map's walls, as a floor plan that a scene can name
  map.svg         the map and the track, as a picture
  summary.json    counts, settings, timing, diagnoses, warnings and errors
  report.html     plots, in one file that opens offline

Examples:
  mint-uwb track scene.json --out result
  mint-uwb track scene.json --out result --smooth --truth truth.csv
  mint-uwb track scene.json --out second --load-map result/map.json`;

export function register(program: Command): void {
  const command = program
    .command('track')
    .summary('track a recording')
    .description('Tracks the agent through a recording, and maps the room as it goes.')
    .argument('<scene.json>', 'the floor plan, the anchors and the recording')
    .requiredOption('-o, --out <folder>', 'where to write; its other files are left alone')
    .option('--smooth', 'use later frames too; otherwise a row depends only on the past')
    .option('--tag <id>', 'track this tag alone, where the recording has several')
    .option('--truth <csv>', 'time,x,y[,z][,tag] to score against; it never reaches the tracker')
    .option('--truth-topic <topic>', 'the poses to take, where --truth is a ROS recording')
    .option('--paths', 'also write paths.csv: which path went to which virtual anchor')
    .option('--tum', 'also write track.tum, or one for each tag, for evo')
    .option('--mcap', 'also write track.mcap with the plan, the track and the map, for Foxglove')
    .option('--json', 'print the summary as JSON');
  addTrackerOptions(command)
    .addHelpText('after', NOTES)
    .action(async (scene: string, flags: TrackFlags) => (await import('./run')).run(scene, flags));
}
