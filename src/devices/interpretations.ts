// Each way of reading some raw words, for a device that has no profile.
import { FLOAT32_DIGITS, rawValue, roundToDigits } from './decode.js';
import { byteOrders, typeWidths, type ByteOrder, type ValueType } from './model.js';

export interface Interpretation {
  type: ValueType;
  order: ByteOrder;
  /** Before scaling. Null where the words are no number of this type. */
  value: number | null;
}

/** Those that begin at the first word, and need no more words than there are. */
export function interpretations(words: Buffer): Interpretation[] {
  const types = (Object.keys(typeWidths) as ValueType[]).filter(
    (type) => 2 * typeWidths[type] <= words.length,
  );
  return types.flatMap((type) => {
    const orders: readonly ByteOrder[] = typeWidths[type] > 1 ? byteOrders : ['ABCD', 'BADC'];
    return orders.map((order) => {
      const raw = rawValue({ type, order }, words);
      if (!Number.isFinite(raw)) return { type, order, value: null };
      return { type, order, value: type === 'float32' ? roundToDigits(raw, FLOAT32_DIGITS) : raw };
    });
  });
}
