import {
  encodeNpyHeader,
  encodeNpyRows,
  formatCsvRow,
  type MeasurementsEntry,
} from '@mint-uwb/formats';
import type { Frame, Measurement } from '@mint-uwb/signal';
import type { Simulation } from '@mint-uwb/simulation';
import type { OutputFolder } from '../../cli/output-files';

const RESPONSE_FILE = 'response.npy';
const RANGES_FILE = 'ranges.csv';
export const ODOMETRY_FILE = 'odometry.csv';
export const TRUTH_FILE = 'truth.csv';

/** Rounds away the last bits of n times the interval, and what no measurement resolves. */
const tidy = (value: number): number => Number(value.toFixed(9));

interface FrameWriter {
  /** How a scene names what is written. */
  readonly entry: MeasurementsEntry;
  write(frame: Frame): Promise<void>;
}

/** Writes the measurements, the odometry and the truth frame by frame, and gives the scene's entry. */
export async function writeRecording(
  simulation: Simulation,
  outputs: OutputFolder,
  { withOdometry, onFrame }: { withOdometry: boolean; onFrame: (done: number) => void },
): Promise<MeasurementsEntry> {
  const [first] = simulation.frames;
  const writer = await beginMeasurements(first.measurements[0], simulation, outputs);
  const truth = outputs.create(TRUTH_FILE);
  const odometry = withOdometry ? outputs.create(ODOMETRY_FILE) : undefined;
  await truth.write(formatCsvRow(['time', 'x', 'y']));
  await odometry?.write(formatCsvRow(['time', 'distance', 'turn']));

  let done = 0;
  for (const frame of simulation.frames) {
    await writer.write(frame);
    await truth.write(formatCsvRow([frame.time, ...simulation.truth[done].position].map(tidy)));
    for (const { time, distance, turn } of frame.odometry ?? []) {
      await odometry?.write(formatCsvRow([time, distance, turn].map(tidy)));
    }
    onFrame(++done);
  }
  return writer.entry;
}

async function beginMeasurements(
  sample: Measurement,
  { truth, setup, frameInterval }: Simulation,
  outputs: OutputFolder,
): Promise<FrameWriter> {
  if (sample.kind === 'ranges') {
    const table = outputs.create(RANGES_FILE);
    await table.write(formatCsvRow(['time', 'anchor', 'range', 'amplitude']));
    return {
      entry: {
        kind: 'ranges',
        file: RANGES_FILE,
        paths: sample.paths,
        rangeSigma: sample.rangeSigma,
      },
      write: ({ time, measurements }) =>
        table.write(measurements.map((m) => rangeRows(time, m)).join('')),
    };
  }

  const array = outputs.create(RESPONSE_FILE);
  const shape = [truth.length, setup.anchors.length, sample.values.re.length];
  await array.write(encodeNpyHeader(shape, 'complex64'));
  const file = RESPONSE_FILE;
  return {
    entry:
      sample.kind === 'frequency-response'
        ? {
            kind: sample.kind,
            file,
            startFrequency: sample.startFrequency,
            frequencyStep: sample.frequencyStep,
            frameInterval,
          }
        : {
            kind: sample.kind,
            file,
            sampleInterval: sample.sampleInterval,
            startDelay: sample.startDelay,
            frameInterval,
          },
    write({ measurements }) {
      const rows = measurements.flatMap((m) => (m.kind === 'ranges' ? [] : [m.values]));
      return array.write(encodeNpyRows(rows, 'complex64'));
    },
  };
}

/** An anchor that heard nothing gets a row with no range, so that no frame goes missing. */
function rangeRows(time: number, measurement: Measurement): string {
  if (measurement.kind !== 'ranges') return '';
  const { anchor, ranges, amplitudes = [] } = measurement;
  const cells = ranges.map((range, i) => [tidy(range), tidy(amplitudes[i])]);
  return (cells.length > 0 ? cells : [[undefined, undefined]])
    .map((values) => formatCsvRow([tidy(time), anchor, ...values]))
    .join('');
}
