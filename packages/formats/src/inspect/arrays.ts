import { listVariables, readVector } from '../arrays/open-array';
import { elementCount, formatShape, type Variable } from '../arrays/stored-array';
import type { ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { LIMITS } from '../limits';
import { defaultAxes, lengthOf } from '../recordings/axes';
import { evenGrid } from '../recordings/even-grid';
import { asFrameArray } from '../recordings/frame-array';
import { seemsSwapped } from '../recordings/swapped-axes';
import type { Axis } from '../scene/scene';
import { counted } from '../text/wording';
import type { Inspection } from './inspection';

const VECTOR_NAMES = {
  frequency: /(^|[._])(f|freqs?|frequency|frequencies)(_?hz)?$/i,
  time: /(^|[._])(t|times?|timestamps?)(_?s)?$/i,
};

/** A shorter axis holds anchors or columns of a table, not a response. */
const FEWEST_SAMPLES = 16;

/** In hertz. A list that ends lower is in another unit, or is not of frequencies. */
const LOWEST_BAND_EDGE = 1e8;

interface Vector {
  readonly name: string;
  readonly values: Float64Array;
}

export async function inspectArrays(
  source: ByteSource,
  format: string,
  path: string,
): Promise<Inspection> {
  const variables = await listVariables(source);
  const rows = variables.map(({ name, shape, type }) => ({
    name,
    shape: formatShape(shape),
    type,
  }));
  const listed: Pick<Inspection, 'format' | 'facts' | 'contents'> =
    rows[0]?.name === ''
      ? { format, facts: { shape: rows[0].shape, type: rows[0].type } }
      : { format, facts: { variables: rows.length }, contents: rows };

  const [responses] = variables
    .filter(mayHoldResponses)
    .sort((a, b) => +b.isComplex - +a.isComplex || elementCount(b.shape) - elementCount(a.shape));
  if (!responses?.open) {
    const note =
      'No array has the shape of responses. A matrix can be a table of ranges or of odometry.';
    return { ...listed, sceneEntry: matrixEntry(variables, path), notes: [note], warnings: [] };
  }
  const frequencies = await findVector(variables, VECTOR_NAMES.frequency, responses);
  const times = await findVector(variables, VECTOR_NAMES.time, responses);
  const array = await responses.open();
  const view = (order: readonly Axis[]): ReturnType<typeof asFrameArray> => {
    const length = Math.min(lengthOf(array.shape, order, 'anchors'), LIMITS.anchors);
    const anchors = Array.from({ length }, (_, n) => `#${n + 1}`);
    return asFrameArray(array, { anchors, axes: order });
  };

  let axes = guessAxes(responses, frequencies, times);
  const isSettled =
    frequencies ?? times ?? isSequenceLength(lengthOf(array.shape, axes, 'samples'));
  if (!isSettled && (await seemsSwapped(view(axes)))) axes = swap(axes, 'frames', 'samples');
  const { frameCount, sampleCount, isComplex, warnings } = view(axes);
  const anchors = lengthOf(array.shape, axes, 'anchors');

  const grid = frequencies && evenGrid(frequencies.values);
  const hasGrid = grid?.isExact && (frequencies?.values.at(-1) ?? 0) > LOWEST_BAND_EDGE;
  const { kind, ...settings } = hasGrid
    ? {
        kind: 'frequency-response',
        startFrequency: grid.startFrequency,
        frequencyStep: grid.frequencyStep,
      }
    : guessKind(sampleCount, isComplex);
  const measurements = {
    kind,
    file: path,
    variable: responses.name || undefined,
    axes: axes.join() === defaultAxes(responses).join() ? undefined : axes,
    ...settings,
    ...(times ? { times: { file: path, variable: times.name } } : { frameInterval: '? s' }),
  };
  const reading = [
    counted(frameCount, 'frame'),
    counted(anchors, 'anchor'),
    counted(sampleCount, 'sample'),
  ];
  return {
    ...listed,
    facts: { ...listed.facts, 'read as': reading.join(', ') },
    sceneEntry: { measurements },
    notes: [
      ...(hasGrid
        ? []
        : ['The kind is a guess from the shape: an array does not say what it measures.']),
      ...(anchors === 1
        ? ['With a file for each anchor, write "files": { "A1": …, "A2": … }.']
        : []),
    ],
    warnings: grid && !grid.isExact ? [...warnings, unevenWarning(source)] : warnings,
  };
}

function matrixEntry(variables: readonly Variable[], file: string): Inspection['sceneEntry'] {
  const matrices = variables.filter(
    ({ open, shape }) => open && shape.length === 2 && shape[1] > 1,
  );
  if (matrices.length === 0) return undefined;
  const variable = matrices.length > 1 ? '?' : matrices[0].name || undefined;
  const columns = ['? for each column: time, anchor, range, or empty'];
  return { measurements: { kind: 'ranges', file, variable, columns, paths: 'direct' } };
}

function unevenWarning({ name }: ByteSource): string {
  return `${name}: the frequencies are uneven, and an array of responses needs an even grid`;
}

/** A real matrix with a few columns is a table. */
function mayHoldResponses({ open, shape, isComplex }: Variable): boolean {
  const long = shape.filter((length) => length >= FEWEST_SAMPLES).length;
  if (!open || shape.length > 4 || elementCount(shape) === 0) return false;
  if (isComplex || shape.length > 2) return shape.some((length) => length > 2);
  return long === 2;
}

/** A rising row or column with such a name, as long as an axis of the responses. */
async function findVector(
  variables: readonly Variable[],
  names: RegExp,
  responses: Variable,
): Promise<Vector | undefined> {
  for (const { name, shape, isComplex, open } of variables) {
    const length = elementCount(shape);
    const fits = length > 1 && shape.includes(length) && responses.shape.includes(length);
    if (!open || isComplex || !fits || !names.test(name)) continue;
    try {
      const { re: values } = await readVector(await open(), LIMITS.tableRows);
      if (values.every((value, n) => n === 0 || value > values[n - 1])) return { name, values };
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
    }
  }
  return undefined;
}

/** Starts from the default, and moves an axis where a length tells better. */
function guessAxes(responses: Variable, frequencies?: Vector, times?: Vector): Axis[] {
  const { shape } = responses;
  let axes = defaultAxes(responses);
  const place = (axis: Axis, length: number | undefined): void => {
    const index = shape.findIndex((own, n) => own === length && axes[n] !== 'parts');
    const isThere = lengthOf(shape, axes, axis) === length;
    if (index >= 0 && !isThere && axes.includes(axis)) axes = swap(axes, axis, axes[index]);
  };
  const lengths = shape.filter((_, n) => axes[n] !== 'parts');
  const isShort = (axis: Axis): boolean => lengthOf(shape, axes, axis) < FEWEST_SAMPLES;
  if (!isShort('anchors')) place('anchors', Math.min(...lengths));
  if (isShort('samples') && !isShort('frames')) place('samples', Math.max(...lengths));
  place('frames', times?.values.length);
  place('samples', frequencies?.values.length);
  return axes;
}

function swap(axes: readonly Axis[], first: Axis, second: Axis): Axis[] {
  return axes.map((axis) => (axis === first ? second : axis === second ? first : axis));
}

/** The orders of real sounders start at 9. */
function isSequenceLength(samples: number): boolean {
  const order = Math.log2(samples + 1);
  return Number.isInteger(order) && order >= 9 && order <= 16;
}

function guessKind(
  samples: number,
  isComplex: boolean,
): { kind: string } & Record<string, unknown> {
  if (isSequenceLength(samples)) {
    return {
      kind: 'm-sequence',
      order: Math.log2(samples + 1),
      clock: '? GHz',
      carrier: isComplex ? '? GHz' : 0,
      calibration: { file: '?.json' },
    };
  }
  return isComplex
    ? { kind: 'frequency-response', startFrequency: '? GHz', frequencyStep: '? MHz' }
    : { kind: 'impulse-response', sampleInterval: '? ns', startDelay: '? ns' };
}
