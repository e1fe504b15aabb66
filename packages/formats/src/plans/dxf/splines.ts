import { MalformedShape } from '../curves';
import type { Pen } from './pen';
import type { DxfRecord } from './records';
import { plus, pointOf, ZERO, type Vector } from './space';

const STEPS_PER_SPAN = 16;
/** As in AutoCAD. */
const HIGHEST_DEGREE = 25;
/** A fit point's pull falls by 3.7 with each further one, so this many close a curve smoothly. */
const WRAPPED_POINTS = 8;

interface Spline {
  readonly degree: number;
  readonly weights: readonly number[];
  readonly isClosed: boolean;
  /** The height of points that have none. */
  readonly z: number;
}

/** A spline of a SPLINE or of a hatch's edge: by its control points or, without any, its fit points. */
export function drawSpline(pen: Pen, record: DxfRecord, spline: Spline): void {
  const points = (code: number): Vector[] =>
    record.parts(code).map((part) => pointOf(part, code, spline.z));
  const controls = points(10);
  if (controls.length > 0) return drawNurbs(pen, controls, record.numbers(40), spline);
  const fits = points(11);
  if (spline.isClosed) fits.push(...fits.slice(0, 1));
  const distinct = fits.filter((fit, i) => i === 0 || distance(fit, fits[i - 1]) > 0);
  if (distinct.length < 2) throw new MalformedShape('it has neither control points nor fit points');
  drawFitted(pen, distinct, spline.isClosed, [points(12)[0], points(13)[0]]);
}

/** De Boor's algorithm, on weighted points and their weights alike. */
function drawNurbs(
  pen: Pen,
  controls: Vector[],
  knots: number[],
  { degree, weights }: Spline,
): void {
  if (!(Number.isInteger(degree) && degree >= 1 && degree <= HIGHEST_DEGREE)) {
    throw new MalformedShape(`its degree is ${degree}`);
  }
  if (knots.length !== controls.length + degree + 1 || controls.length <= degree) {
    throw new MalformedShape('its knots do not match its control points');
  }
  let hasBegun = false;
  for (let span = degree; span < controls.length; span++) {
    if (!(knots[span + 1] > knots[span])) continue;
    const first = span - degree;
    const at = (share: number): Vector => {
      const t = knots[span] + share * (knots[span + 1] - knots[span]);
      const w = Array.from({ length: degree + 1 }, (_, j) => weights[first + j] ?? 1);
      const p = w.map((weight, j) => plus(ZERO, controls[first + j], weight));
      for (let round = 1; round <= degree; round++) {
        for (let j = degree; j >= round; j--) {
          const a = (t - knots[first + j]) / (knots[span + 1 + j - round] - knots[first + j]);
          p[j] = plus(plus(ZERO, p[j - 1], 1 - a), p[j], a);
          w[j] = (1 - a) * w[j - 1] + a * w[j];
        }
      }
      return plus(ZERO, p[degree], 1 / w[degree]);
    };
    if (!hasBegun) pen.moveTo(at(0));
    hasBegun = true;
    pen.curveTo(at, STEPS_PER_SPAN);
  }
}

/** The cubic through fit points, with the chords' lengths for its parameter, as CAD programs draw it. */
function drawFitted(
  pen: Pen,
  fits: Vector[],
  isClosed: boolean,
  ends: (Vector | undefined)[],
): void {
  const spans = fits.length - 1;
  const lead = isClosed ? WRAPPED_POINTS : 0;
  const points = Array.from({ length: fits.length + 2 * lead }, (_, i) =>
    isClosed ? fits[(i + lead * (spans - 1)) % spans] : fits[i],
  );
  const slopes = slopesThrough(points, isClosed ? [] : ends);
  pen.moveTo(fits[0]);
  for (let i = lead; i < lead + spans; i++) {
    const chord = plus(points[i + 1], points[i], -1);
    const h = Math.hypot(...chord);
    pen.curveTo((t) => {
      const along = plus(points[i], chord, t * t * (3 - 2 * t));
      return plus(plus(along, slopes[i], h * t * (1 - t) ** 2), slopes[i + 1], h * t * t * (t - 1));
    }, STEPS_PER_SPAN);
  }
}

/**
 * Continuous curvature asks m[i-1] / h[i-1] + 2 m[i] (1 / h[i-1] + 1 / h[i]) + m[i+1] / h[i] =
 * 3 (chord[i-1] / h[i-1]² + chord[i] / h[i]²). At a free end the missing terms drop out.
 */
function slopesThrough(points: Vector[], [start, end]: (Vector | undefined)[]): Vector[] {
  const last = points.length - 1;
  const uppers: number[] = [];
  const slopes: Vector[] = [];
  points.forEach((point, i) => {
    const [before, after] = [points[i - 1] ?? point, points[i + 1] ?? point];
    const [a, c] = [before, after].map((other) =>
      other === point ? 0 : 1 / distance(point, other),
    );
    const given = i === 0 ? start : i === last ? end : undefined;
    if (given?.some(Boolean)) {
      uppers.push(0);
      slopes.push(plus(ZERO, given, 1 / Math.hypot(...given)));
      return;
    }
    const right = plus(
      plus(ZERO, plus(point, before, -1), 3 * a * a),
      plus(after, point, -1),
      3 * c * c,
    );
    const pivot = 2 * (a + c) - a * (uppers[i - 1] ?? 0);
    uppers.push(c / pivot);
    slopes.push(plus(ZERO, plus(right, slopes[i - 1] ?? ZERO, -a), 1 / pivot));
  });
  for (let i = last - 1; i >= 0; i--) slopes[i] = plus(slopes[i], slopes[i + 1], -uppers[i]);
  return slopes;
}

function distance(a: Vector, b: Vector): number {
  return Math.hypot(...plus(a, b, -1));
}
