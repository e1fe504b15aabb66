import type { Parameter, Variable } from './variable';

/**
 * Gives variables their columns. A retired variable keeps its number, and a later one reuses it.
 * Parameters never share with those, so a window can replay its steps in the same columns.
 */
export class Layout {
  /** The variable that has each column now. */
  readonly columns: (Variable | undefined)[] = [];
  /** Each comes after those whose errors it shares. */
  readonly parameters: Parameter[] = [];
  private readonly spare: number[] = [];
  private readonly spareForParameters: number[] = [];

  get size(): number {
    return this.columns.length;
  }

  place(variable: Variable): void {
    this.columns[(variable.column = this.spare.pop() ?? this.size)] = variable;
  }

  retire({ column }: Variable): void {
    this.columns[column] = undefined;
    this.spare.push(column);
  }

  /** Places a parameter, and before it the errors that it shares. */
  placeParameter(parameter: Parameter): void {
    for (const [error] of parameter.shared) if (error.column < 0) this.placeParameter(error);
    this.columns[(parameter.column = this.spareForParameters.pop() ?? this.size)] = parameter;
    this.parameters.push(parameter);
  }

  removeParameter(parameter: Parameter): void {
    this.parameters.splice(this.parameters.indexOf(parameter), 1);
    this.columns[parameter.column] = undefined;
    this.spareForParameters.push(parameter.column);
    parameter.column = -1;
  }
}
