import { MATERIALS } from '@mint-uwb/geometry';
import { iconButton } from './controls';
import { recall, remember } from './storage';

const COLOUR_NAMES = [
  'surface',
  'ink',
  'soft',
  'rule',
  'grid',
  'accent',
  'good',
  'doubt',
  'bad',
  'robust',
  'classic',
  'discovered',
  'tag',
  ...MATERIALS,
] as const;

/** A colour of the style sheet, where it is `--name`. */
export type ColourName = (typeof COLOUR_NAMES)[number];

export const CANVAS_FONT = '11px system-ui, sans-serif';

const listeners = new Set<() => void>();
const colours = new Map<ColourName, string>();

export function isDark(): boolean {
  return document.documentElement.dataset.theme === 'dark';
}

/** For drawing on a canvas, which the style sheet does not reach. */
export function colour(name: ColourName): string {
  return colours.get(name) ?? 'grey';
}

/** Gives the function that ends the listening. */
export function onThemeChange(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function applyTheme(dark: boolean): void {
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  const style = getComputedStyle(document.documentElement);
  for (const name of COLOUR_NAMES) colours.set(name, style.getPropertyValue(`--${name}`));
  for (const listener of listeners) listener();
}

/** Follows the system's theme, and gives the button that overrides it. */
export function startTheme(): HTMLButtonElement {
  const system = matchMedia('(prefers-color-scheme: dark)');
  system.onchange = () => applyTheme(system.matches);
  applyTheme((recall('dark') as boolean | undefined) ?? system.matches);
  return iconButton('theme', 'Switch between light and dark', () => {
    applyTheme(!isDark());
    remember('dark', isDark() === system.matches ? undefined : isDark());
  });
}
