import { z } from 'zod';
import { plainNumber, typedField } from '../../input/fields.js';
import { BORE_SHARE, findPipeSize, pipeSizes } from '../catalogue/pipes.js';
import type { PipeSegment } from '../model.js';
import { count, insulation, length, smallLength } from './values.js';

const MOST_SEGMENTS = 200;

const size = typedField('a pipe size, such as DN40 or "1 1/2 in"', (input) => {
  const value = findPipeSize(String(input));
  if (value) return { ok: true, value };
  const known = pipeSizes.map(({ dn }) => dn).join(', ');
  const reason = `unknown pipe size "${input}". Write DN and one of ${known}, or inches such as "1 1/2 in", or give outerDiameter instead`;
  return { ok: false, reason };
});

const segment = z
  .strictObject({
    size: size.optional(),
    outerDiameter: smallLength(3000).optional(),
    length: length.optional(),
    material: z.enum(['metal', 'plastic']).optional(),
    insulation: insulation.optional(),
    lines: plainNumber({ min: 1, max: 20 }).optional(),
    valves: count.default(0),
    flanges: count.default(0),
    fittings: count.default(0),
    hangers: count.default(0),
    hangerWidth: smallLength(2000).optional(),
    sprinklers: count.default(0),
    tees: count.default(0),
    shortBranches: z.array(length).max(1000).default([]),
  })
  .transform(
    ({ size, outerDiameter, length, hangerWidth, shortBranches, ...rest }): PipeSegment => ({
      size: size && `DN${size.dn}`,
      // Copper and plastic pipes differ from steel ones of their size, so a measured diameter wins.
      outerDiameterM: outerDiameter ?? (size && size.outerDiameterMm / 1000),
      boreM: size ? size.dn / 1000 : outerDiameter && outerDiameter * BORE_SHARE,
      lengthM: length,
      hangerWidthM: hangerWidth,
      shortBranchesM: shortBranches,
      ...rest,
    }),
  );

const segments = z
  .array(segment)
  .min(1, 'must hold at least one segment')
  .max(MOST_SEGMENTS, `must hold at most ${MOST_SEGMENTS} segments`);

/** One segment, or a list of them. */
export const pipe = z
  .union([segment, segments], {
    error: (issue) =>
      issue.input === undefined
        ? "is missing: give the pipe's size, length and insulation"
        : 'must be a set of keys and values, or a list of them',
  })
  .transform((given) => (Array.isArray(given) ? given : [given]));
