import { box, type Child, element } from './dom';
import { icon, type IconName } from './icons';

/** An input with its label. `set` shows a value without reporting it as a change. */
export interface Control<Value> {
  readonly root: HTMLElement;
  set(value: Value): void;
}

export type Choices<Value> = readonly (readonly [value: Value, label: string])[];

export function button(label: string, onclick: () => void, className = ''): HTMLButtonElement {
  return element('button', { type: 'button', className, onclick }, label);
}

export function iconButton(name: IconName, label: string, onclick: () => void): HTMLButtonElement {
  const properties = { className: 'square', ariaLabel: label, title: label, onclick };
  return element('button', { type: 'button', ...properties }, icon(name));
}

function field(className: string, label: string, ...inputs: Child[]): HTMLLabelElement {
  return element('label', { className }, element('span', {}, label), ...inputs);
}

export interface SliderOptions {
  readonly min: number;
  readonly max: number;
  readonly step: number;
  readonly format: (value: number) => string;
  /** Called when the thumb is let go, or at each key. */
  readonly onChange: (value: number) => void;
}

export function slider(label: string, value: number, options: SliderOptions): Control<number> {
  const [min, max, step] = [options.min, options.max, options.step].map(String);
  const input = element('input', { type: 'range', ariaLabel: label, min, max, step });
  const shown = element('span', { className: 'value' });
  const set = (next: number): void => {
    input.valueAsNumber = next;
    shown.textContent = input.ariaValueText = options.format(next);
  };
  input.oninput = () => set(input.valueAsNumber);
  input.onchange = () => options.onChange(input.valueAsNumber);
  set(value);
  return { root: field('slider', label, shown, input), set };
}

export function dropdown<Value>(
  label: string,
  choices: Choices<Value>,
  value: Value,
  onChange: (value: Value) => void,
): Control<Value> {
  const options = choices.map(([, text]) => element('option', {}, text));
  const select = element('select', { ariaLabel: label }, ...options);
  select.onchange = () => onChange(choices[select.selectedIndex][0]);
  const set = (next: Value): void => {
    select.selectedIndex = choices.findIndex(([choice]) => choice === next);
  };
  set(value);
  return { root: field('field', label, select), set };
}

export function checkbox(
  label: string,
  checked: boolean,
  onChange: (checked: boolean) => void,
): Control<boolean> {
  const input = element('input', { type: 'checkbox', checked });
  input.onchange = () => onChange(input.checked);
  const root = element('label', { className: 'check' }, input, element('span', {}, label));
  return { root, set: (next) => (input.checked = next) };
}

/** A row of buttons of which one is down. */
export function segmented<Value>(
  label: string,
  choices: Choices<Value>,
  value: Value,
  onChange: (value: Value) => void,
): Control<Value> {
  const buttons = choices.map(([choice, text]) =>
    button(text, () => {
      set(choice);
      onChange(choice);
    }),
  );
  const set = (next: Value): void =>
    buttons.forEach((each, index) => (each.ariaPressed = String(choices[index][0] === next)));
  set(value);
  const root = Object.assign(box('segmented', ...buttons), { role: 'group', ariaLabel: label });
  return { root, set };
}

export interface NumberOptions {
  readonly min: number;
  readonly max: number;
  readonly step?: number;
  readonly onChange: (value: number) => void;
}

/** A value out of range is explained by the browser, and not reported. */
export function numberField(label: string, value: number, options: NumberOptions): Control<number> {
  const [min, max, step] = [options.min, options.max, options.step ?? 'any'].map(String);
  const input = element('input', { type: 'number', required: true, min, max, step });
  input.onchange = () => input.reportValidity() && options.onChange(input.valueAsNumber);
  const set = (next: number): void => {
    input.value = String(Number(next.toFixed(4)));
  };
  set(value);
  return { root: field('field', label, input), set };
}

/** `onChange` answers with what is wrong with the text, if anything is. */
export function textField(
  label: string,
  value: string,
  onChange: (text: string) => string | undefined,
): Control<string> {
  const input = element('input', { type: 'text', value });
  input.onchange = () => {
    input.setCustomValidity(onChange(input.value.trim()) ?? '');
    input.reportValidity();
  };
  return { root: field('field', label, input), set: (next) => (input.value = next) };
}
