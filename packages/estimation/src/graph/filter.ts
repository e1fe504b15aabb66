import { robustWeight } from './factor';
import type { Factor, Step } from './factor';
import type { Layout } from './layout';
import { System } from './system';
import { Parameter, Row } from './variable';
import type { Conditional, Variable } from './variable';

/** Rank-one changes of the covariance are applied this many at a time, which is several times faster. */
const GROUP = 4;

/** An extended Kalman filter over a layout's variables. The columns that are not in use hold zeros. */
export class Filter {
  /** The covariance P and the mean. */
  readonly state = new System();
  /** Each update changes P by -u u'. The vectors u wait here until there is a group of them. */
  private pending = new Float64Array(0);
  private pendingCount = 0;
  private readonly row = new Row();

  constructor(private readonly layout: Layout) {}

  /** Linearises a whole step at the variables' values, and then moves these to the new mean. */
  step({ process, retired, factors }: Step): void {
    for (const conditional of process) this.predict(conditional);
    for (const variable of retired) {
      this.marginalise(variable);
      this.layout.retire(variable);
    }
    for (const factor of factors) if (factor.exponent > 0) this.update(factor);
    this.flush();
    this.writeValues();
  }

  writeValues(): void {
    const { vector } = this.state;
    this.layout.columns.forEach((variable, i) => variable && (variable.value = vector[i]));
  }

  /** Takes in the parameters that a step will need. */
  prepare({ process, factors }: Step): void {
    for (const part of [...process, ...factors]) {
      part.predict(this.row.clear());
      this.activate(this.row);
    }
  }

  marginalise({ column }: Variable): void {
    const { matrix, stride } = this.state;
    for (let i = 0; i < stride; i++) matrix[column * stride + i] = matrix[i * stride + column] = 0;
  }

  private predict(conditional: Conditional): void {
    const { row } = this;
    const { variable } = conditional;
    const predicted = conditional.predict(row.clear());
    this.activate(row);
    this.layout.place(variable);
    this.append(conditional, predicted, row);
    if (Number.isNaN(variable.value)) variable.value = this.state.vector[variable.column];
  }

  private activate({ count, variables }: Row): void {
    const { parameters } = this.layout;
    const known = parameters.length;
    for (let a = 0; a < count; a++) {
      const variable = variables[a];
      if (variable.column < 0 && variable instanceof Parameter)
        this.layout.placeParameter(variable);
    }
    if (parameters.length > known) this.flush();
    for (let i = known; i < parameters.length; i++) {
      const row = new Row();
      this.append(parameters[i], parameters[i].predict(row), row);
    }
  }

  /** With x = f + F (others) + noise:  cov(x, others) = F P,  var(x) = F P F' + Q. */
  private append(
    { variable: { column }, variance }: Conditional,
    predicted: number,
    row: Row,
  ): void {
    const { size } = this.layout;
    this.state.reserve(size);
    const { matrix, vector, stride } = this.state;
    this.project(row, matrix, column * stride);
    for (let i = 0; i < size; i++) matrix[i * stride + column] = matrix[column * stride + i];
    matrix[column * (stride + 1)] = this.state.quadratic(row) + variance;
    vector[column] = predicted + this.shift(row);
  }

  /** With S = h P h' + R and u = P h' / sqrt(S):  x += u y / sqrt(S),  P -= u u'. */
  private update(factor: Factor): void {
    const { row, layout } = this;
    const residual = factor.measured - factor.predict(row.clear());
    this.activate(row);
    const { size } = layout;
    if (this.pending.length !== GROUP * size) this.pending = new Float64Array(GROUP * size);
    const { pending } = this;
    const u = this.pendingCount * size;
    this.project(row, pending, u);
    for (let earlier = 0; earlier < u; earlier += size) {
      const overlap = dot(row, pending, earlier);
      for (let i = 0; i < size; i++) pending[u + i] -= overlap * pending[earlier + i];
    }
    const predicted = Math.max(0, dot(row, pending, u));
    const innovation = residual - this.shift(row);
    factor.robustWeight = robustWeight(factor, innovation, predicted + factor.variance);
    // An outlier moves the state by its weight's share of what a good measurement would.
    const scale = Math.sqrt(factor.robustWeight / (predicted + factor.variance / factor.exponent));
    const { vector } = this.state;
    for (let i = 0; i < size; i++) vector[i] += (pending[u + i] *= scale) * scale * innovation;
    if (++this.pendingCount === GROUP) this.flush();
  }

  /** Writes h P. */
  private project({ count, variables, slopes }: Row, into: Float64Array, at: number): void {
    const { matrix, stride } = this.state;
    const { size } = this.layout;
    for (let i = 0; i < size; i++) into[at + i] = 0;
    for (let a = 0; a < count; a++) {
      const slope = slopes[a];
      const row = variables[a].column * stride;
      for (let i = 0; i < size; i++) into[at + i] += slope * matrix[row + i];
    }
  }

  /** h (mean - values): how far the mean has moved from where the row was linearised. */
  private shift({ count, variables, slopes }: Row): number {
    let sum = 0;
    for (let a = 0; a < count; a++)
      sum += slopes[a] * (this.state.vector[variables[a].column] - variables[a].value);
    return sum;
  }

  private flush(): void {
    if (this.pendingCount === 0) return;
    const { pending: u } = this;
    const { matrix, stride } = this.state;
    const size = u.length / GROUP;
    const [q, r, s] = [size, 2 * size, 3 * size];
    u.fill(0, this.pendingCount * size);
    for (let i = 0; i < size; i++) {
      const a = u[i];
      const b = u[q + i];
      const c = u[r + i];
      const d = u[s + i];
      if (a === 0 && b === 0 && c === 0 && d === 0) continue;
      // Both triangles get the same number, so P stays symmetric to the last bit.
      for (let j = 0, row = i * stride; j <= i; j++)
        matrix[j * stride + i] = matrix[row + j] -=
          a * u[j] + b * u[q + j] + c * u[r + j] + d * u[s + j];
    }
    this.pendingCount = 0;
  }
}

function dot({ count, variables, slopes }: Row, vector: Float64Array, at: number): number {
  let sum = 0;
  for (let a = 0; a < count; a++) sum += slopes[a] * vector[at + variables[a].column];
  return sum;
}
