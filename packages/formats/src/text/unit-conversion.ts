import { create, unitDependencies } from 'mathjs';

// This module is loaded only when a quantity has a unit, and a bundler keeps only this part of mathjs.
const { unit } = create({ unitDependencies });

/** Throws if `quantity` cannot be expressed in `target`. */
export function convert(quantity: string, target: string): number {
  return unit(quantity).toNumber(target);
}
