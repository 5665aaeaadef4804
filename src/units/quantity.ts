import { convert, dimensionOf, findUnit, unitsLike, type Unit } from './units.js';

export type Parsed<T> = { ok: true; value: T } | { ok: false; reason: string };

const NUMBER_THEN_UNIT = /^([+-]?)\s*([.,]?\d(?:[\d.,/ ]*\d)?(?:e[+-]?\d+)?)\s*(.*)$/i;

function tidy(text: string): string {
  return text
    .replace(/(\d)([¼½¾])/, '$1 $2')
    .replace(/[º˚]/g, '°')
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replace('⁄', '/')
    .replace(/^(\d+)-(?=\d+\/)/, '$1 ')
    .trim();
}

/** Reads an unsigned number as people type it: "5.5", "5,5", "1 500", "1.234,5" or "1 1/2". */
function parseDigits(digits: string): Parsed<number> {
  const fraction = /^(?:(\d+) )?(\d+)\/(\d+)$/.exec(digits);
  let plain = digits;
  if (fraction) {
    plain = String(Number(fraction[1] ?? 0) + Number(fraction[2]) / Number(fraction[3]));
  } else if (/^[1-9]\d{0,2},\d{3}$/.test(digits)) {
    const choices = `${digits.replace(',', '')} or ${digits.replace(',', '.')}`;
    return { ok: false, reason: `"${digits}" can be read in two ways: write ${choices}` };
  } else if (/^\d{1,3}(,\d{3})+\.\d+$/.test(digits)) {
    plain = digits.replaceAll(',', '');
  } else if (/^\d{1,3}(\.\d{3})+,\d+$/.test(digits)) {
    plain = digits.replaceAll('.', '');
  } else if (/^\d{1,3}( \d{3})+([.,]\d+)?$/.test(digits)) {
    plain = digits.replaceAll(' ', '');
  }
  const value = Number(plain.replace(',', '.'));
  if (!Number.isFinite(value)) return { ok: false, reason: `"${digits}" is not a number` };
  return { ok: true, value };
}

/** Splits text such as "-5,5 °C" into its number and whatever follows. */
export function splitQuantity(text: string): Parsed<{ amount: number; unitText: string }> {
  const [, sign, digits, unitText = ''] = NUMBER_THEN_UNIT.exec(tidy(text)) ?? [];
  if (digits === undefined) return { ok: false, reason: `"${text}" is not a number` };
  const magnitude = parseDigits(digits);
  if (!magnitude.ok) return magnitude;
  const amount = sign === '-' ? -magnitude.value : magnitude.value;
  return { ok: true, value: { amount, unitText } };
}

/** Reads a number with an optional unit, and gives it in `unit`. A bare number is in `bareUnit`. */
export function parseQuantity(input: string | number, unit: Unit, bareUnit = unit): Parsed<number> {
  const split = splitQuantity(String(input));
  if (!split.ok) return split;
  const { amount, unitText } = split.value;
  const written = unitText === '' ? bareUnit : findUnit(unitText, unit);
  if (!written) {
    const choices = unitsLike(unit).join(', ').replace('Δ', '');
    const reason = `"${unitText}" is not a unit of ${dimensionOf(unit)}: use ${choices}`;
    return { ok: false, reason };
  }
  // Rounding drops conversion noise, so that 41 °F is exactly 5 °C.
  return { ok: true, value: Number(convert(amount, written, unit).toPrecision(12)) };
}
