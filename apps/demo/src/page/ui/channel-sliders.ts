import { type Control, slider } from './controls';
import { formatLevel } from './quantities';

/** The bandwidth is the inverse of the pulse's duration, in hertz. */
export function bandwidthSlider(value: number, onChange: (value: number) => void): Control<number> {
  const format = (hertz: number): string => `${Number((hertz / 1e9).toFixed(2))} GHz`;
  return slider('Bandwidth', value, { min: 0.5e9, max: 4e9, step: 0.25e9, format, onChange });
}

/** In decibels against a direct path of one metre. */
export function diffuseSlider(value: number, onChange: (value: number) => void): Control<number> {
  return slider('Diffuse level', value, {
    min: -30,
    max: 5,
    step: 1,
    format: formatLevel,
    onChange,
  });
}
