import { MATERIALS } from '@mint-uwb/geometry';
import * as z from 'zod';
import { withThousands } from '../limits';
import { parseQuantity } from '../text/quantity';
import type { Dimension } from '../text/units';
import { quote, suggest } from '../text/wording';

const EXAMPLES: Readonly<Record<Dimension, string>> = {
  length: 'a number of metres, or text such as "12 ft"',
  time: 'a number of seconds, or text such as "0.5 ns"',
  frequency: 'a number of hertz, or text such as "7 GHz"',
  angle: 'a number of radians, or text such as "90 deg"',
};

/** In metres. It admits map coordinates, and keeps squares of lengths far from overflow. */
const FARTHEST = 1e8;

/** An object that refuses a key it does not know, and says which one was probably meant. */
export function entry<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `unknown key ${quote(issue.keys[0])}; ${suggest(issue.keys[0], Object.keys(shape))}`
        : undefined,
  });
}

/** A number in SI, or text with a unit. Only the text makes the check asynchronous. */
export function quantity(
  dimension: Dimension,
  range: z.ZodNumber = z.number(),
): z.ZodType<number, number | string> {
  const fromText = async (text: string, context: z.RefinementCtx): Promise<number> => {
    const value = await parseQuantity(text, dimension);
    if (value === undefined) {
      context.addIssue(`${quote(text)} is no ${dimension}; write ${EXAMPLES[dimension]}`);
    }
    return value ?? NaN;
  };
  const error = ({ input }: { input?: unknown }): string =>
    `${input === undefined ? 'it is missing; write' : 'it must be'} ${EXAMPLES[dimension]}`;
  return z
    .union([z.number(), z.string()], { error })
    .transform((value, context) => (typeof value === 'number' ? value : fromText(value, context)))
    .pipe(range);
}

/** A list whose length is checked before any of its items. */
export function list<Item extends z.ZodType>(
  item: Item,
  limit: number,
): z.ZodType<z.output<Item>[]> {
  return z.preprocess((value, context) => {
    if (Array.isArray(value) && value.length > limit) {
      const counts = [value.length, limit].map(withThousands);
      context.addIssue(`${counts[0]} items are more than the limit of ${counts[1]}`);
    }
    return value;
  }, z.array(item).max(limit));
}

/** Adds the rule that exactly one of two keys is given. */
export function eitherKey(first: string, second: string): z.core.$ZodCheck<object> {
  return z.superRefine((value: object, context) => {
    const given = [first, second].filter((key) => key in value).length;
    if (given === 0) context.addIssue(`it needs "${first}" or "${second}"`);
    if (given === 2) context.addIssue(`give "${first}" or "${second}", not both`);
  });
}

export const version = z.literal(1, {
  error: ({ input }) =>
    typeof input === 'number' && input > 1
      ? `version ${input} is newer than this program, which reads version 1`
      : 'the file needs "version": 1',
});

export const path = z.string().min(1);
export const positive = z.number().positive();
export const coordinate = z.number().min(-FARTHEST).max(FARTHEST);
export const length = quantity('length', coordinate);
export const point = z.tuple([length, length], { error: 'it must be a point, [x, y]' });
export const material = z.enum(MATERIALS);
export const wall = entry({ from: point, to: point, material: material.optional() });
