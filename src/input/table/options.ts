import iconv from 'iconv-lite';
import { z } from 'zod';
import { unknownName } from '../suggest.js';
import type { Ask, OptionName } from './asking.js';
import { tableError } from './problem.js';

export const dateOrders = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof dateOrders)[number];

export const decimalMarks = ['point', 'comma'] as const;
export type DecimalMark = (typeof decimalMarks)[number];

const repeatable = z.union([z.string().transform((one) => [one]), z.array(z.string())]);

/** What settles a file that can be read in more than one way. */
export const tableOptionFields = {
  dateOrder: z.enum(dateOrders).optional(),
  decimal: z.enum(decimalMarks).optional(),
  encoding: z
    .string()
    .refine((name) => iconv.encodingExists(name), 'must be a code page, such as windows-1250')
    .optional(),
  sheet: z.string().optional(),
  /** Each is `KEY=HEADER`, for a header that is not recognised. */
  column: repeatable.optional(),
  /** Each is `KEY=UNIT`, for a column whose header gives none, or leaves a doubt. */
  unit: repeatable.optional(),
  /** Keys, divided by commas, of the columns in which a blank is the same as the cell above. */
  fillDown: repeatable.optional(),
};

export type TableOptions = z.output<z.ZodObject<typeof tableOptionFields>> & {
  /** The zone of a log's times, where its cells name none. */
  timezone?: string;
};

/** Reads an option that is given as `KEY=VALUE`, once for each key. */
export function keyedValues(
  option: OptionName,
  choices: readonly string[] | undefined,
  keys: readonly string[],
  ask: Ask,
): Map<string, string> {
  const pairs = (choices ?? []).map((choice): [string, string] => {
    const [, key = choice, value] = /^([^=]*?)\s*=\s*(.+)$/.exec(choice) ?? [];
    if (!keys.includes(key)) {
      throw tableError({ message: `"${choice}": ${unknownName('column', key, keys)}`, option });
    }
    if (value !== undefined) return [key, value];
    const message = `"${choice}" is only half: ${ask(option, `${key}=${option === 'unit' ? 'UNIT' : 'NAME'}`)}`;
    throw tableError({ message, option });
  });
  return new Map(pairs);
}
