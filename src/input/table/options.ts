import iconv from 'iconv-lite';
import { z } from 'zod';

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
  /** Keys, divided by commas, of the columns in which a blank is the same as the cell above. */
  fillDown: repeatable.optional(),
};

export type TableOptions = z.output<z.ZodObject<typeof tableOptionFields>>;
