// Finds the units among the words of a header, wherever they stand.
import { dimensionOf, findUnit, type Unit } from '../../units/units.js';

const BRACKET = /(?<!\/)[([]((?:[^()[\]]|\([^()]*\))*)[)\]]/g;
const PREFIXES: Record<string, string> = {
  kil: 'k',
  meg: 'M',
  gig: 'G',
  ter: 'T',
  mil: 'm',
  mic: 'µ',
  mik: 'µ',
};
const SPELLED_OUT =
  /^(kilo?|mega?|giga?|tera|milli|mi[ck]ro)?(ohm|amp(?:ere)?|volt|watt|met(?:er|re))(hour|stunde)?[sn]?$/i;
/** What is surely meant as a unit, whether or not it can be converted. */
const LIKE_A_UNIT =
  /^(\p{L}?(Ω|ohms?)|°\p{L}|ka|mv|[mg]wh?|ws|[km]?va(r|h|rh)?|m?ah|[kmg]j|km|dm|yds?|yards|kelvin|joules?|btu\S*|hp)$/iu;
/** A letter after one of these may name the thing, as in "Sensor F". */
const LABEL =
  /^(phase|sensor|probe|zone|ch|channel|line|leg|pipe|building|block|room|floor|area|logger|circuit|fühler|kanal|haus|raum|rohr)$/i;
const YEAR = /^20(?!00)\d\d$/;
const BEFORE_A_CONDITION = /^(at|to|bei|bis|min|max|limit|range|grenzwert|[<>≥≤@])$/i;
/** Units that are also ordinary words, or the names of phases. */
const HAS_OTHER_MEANING = /^(meters?|foot|[abc])$/i;

export interface UnitWord {
  text: string;
  /** Undefined if it is no unit of the wanted dimension. */
  unit: Unit | undefined;
  /**
   * `plain` is a single letter or a word such as "Amps", which a symbol beside it overrules.
   * `doubtful` may belong to something else: "limit 20 MΩ", "Sensor F".
   */
  standing: 'symbol' | 'plain' | 'doubtful';
  afterNumber: boolean;
}

/** "kilowatt-hours" as "kWh". A Western code page has no Ω, so "MΩ" is saved as "M?" or "MO". */
function asSymbol(spelling: string): string {
  const joined = spelling.replace(/(?<=\p{L})[\s-](?=\p{L})/gu, '');
  const [, prefix = '', base, hours] = SPELLED_OUT.exec(joined) ?? [];
  if (base !== undefined) {
    const letter = base.charAt(0).toUpperCase().replace('O', 'Ω').replace('M', 'm');
    return `${PREFIXES[prefix.slice(0, 3).toLowerCase()] ?? ''}${letter}${hours ? 'h' : ''}`;
  }
  return joined
    .replace(/^([kKMGT]?)[?O]$/, '$1Ω')
    .replace(/^meg(s|ger)?$/i, 'MΩ')
    .replace(/^zoll$/i, 'in')
    .replace(
      /^(?:deg(?:rees?)?\.?|grad|[°*?]|Â°)\s?(?:([cf])|(c)elsius|(f)ahrenheit)$/i,
      '°$1$2$3',
    );
}

/** As `findUnit`, for the spellings that sheets have. */
export function findWrittenUnit(spelling: string, like?: Unit): Unit | undefined {
  const prefixOnly = /^[kMGT]$/.test(spelling) && like?.endsWith('Ω');
  return findUnit(prefixOnly ? `${spelling}Ω` : asSymbol(spelling), like);
}

export function looksLikeUnit(spelling: string): boolean {
  return findWrittenUnit(spelling) !== undefined || LIKE_A_UNIT.test(asSymbol(spelling));
}

/** Makes one word of "k Ohm" and "deg F", and two of "TempF" and "500V". */
export function respaced(text: string): string {
  return text
    .replace(/[º˚]/g, '°')
    .normalize('NFKC')
    .replaceAll('_', ' ')
    .replace(/[{"“„]([^{}"“„”]+)[}"”“]/g, '($1)')
    .replace(/(?<=\p{L}\p{Ll}{2})(?:k|(?<![Ss]tro)m)?[A-ZΩ][A-Za-zΩ]*(?!\p{L})/gu, (tail) =>
      looksLikeUnit(tail) ? ` ${tail}` : tail,
    )
    .replace(/(?<=[^\s([/Â])(?<!\/m)°|(?<=(?<![\p{L}\d])\d+)(?=[\p{L}%])/gu, ' $&')
    .replace(
      /(?<![\p{L}/])(?:([kmgt]|kilo|mega?|giga|tera|milli|micro)[ -](?=Ω|ohm|amp|watt|volt)|(deg(?:rees?)?|grad|°)\.? (?=[cf]\b|cels|fahr))/giu,
      '$1$2',
    )
    .replace(/(?<=watt|\bkW)[ -](?=h(ours?)?\b)/gi, '');
}

export function withoutBrackets(text: string): string {
  return text.replace(BRACKET, ' ').trim();
}

/** "Riso/MΩ" is two words. "W/m" and "MΩ/km" are one. */
function wordsIn(part: string): string[] {
  return part
    .split(/[\s:=]+|([<>≥≤@])/)
    .filter(Boolean)
    .flatMap((word) => {
      const pieces = word.replace(/\.$/, '').split(/[/-]|\.(?!\d)/);
      const isWhole = findWrittenUnit(word) !== undefined || pieces.every(looksLikeUnit);
      return isWhole ? [word] : pieces.filter(Boolean);
    });
}

function unitWordsOfPart(part: string, enclosed: boolean, like: Unit): UnitWord[] {
  const whole = findWrittenUnit(part.trim(), like) !== undefined;
  const words = whole ? [part.trim()] : wordsIn(part);
  return words.flatMap((text, at): UnitWord[] => {
    const [before = '', twoBefore = ''] = [words[at - 1], words[at - 2]];
    const [isLast, isAlone] = [at === words.length - 1, words.length === 1];
    // "Megger" is a tester, "in" a preposition and a lone "G" a building.
    if (/^megger$/i.test(text) || (text === 'in' && !isLast)) return [];
    const unit = /^[kMGT]$/.test(text) && !isAlone ? undefined : findWrittenUnit(text, like);
    const other = findWrittenUnit(text);
    const isUnitLike = /Ω|ohms?$/i.test(text) || text.split('/').every(looksLikeUnit);
    if (!unit && !other && !isUnitLike) return [];
    if (!unit && other) {
      const mayBeWord = HAS_OTHER_MEANING.test(text) && !(enclosed && isAlone);
      if (mayBeWord || dimensionOf(other) === 'duration') return [];
      if (text.length === 1 && !isLast) return [];
    }
    const isIndex =
      !enclosed && at > 1 && /^\d\d?$/.test(before) && !BEFORE_A_CONDITION.test(twoBefore);
    const afterNumber = /^[+-]?\d[\d.,]*$/.test(before) && !YEAR.test(before);
    const isPlain = /^([a-z]|in|ohms?|amps?|volts?|watts?|meters?)$/i.test(text);
    const isDoubtful = (afterNumber && !isIndex) || (text.length === 1 && LABEL.test(before));
    const standing = isDoubtful ? 'doubtful' : isPlain || (!unit && other) ? 'plain' : 'symbol';
    return [{ text, unit, standing, afterNumber }];
  });
}

/** Every word of `text` that is a unit, or looks like one. `like` is of the wanted dimension. */
export function unitWords(text: string, like: Unit): UnitWord[] {
  const spaced = respaced(text);
  const partsOf = (each: string): string[] => each.split(/;|,(?!\d)/);
  const enclosed = [...spaced.matchAll(BRACKET)].flatMap(([, inner = '']) => partsOf(inner));
  const open = partsOf(spaced.replace(BRACKET, ';'));
  return [
    ...open.flatMap((part) => unitWordsOfPart(part, false, like)),
    ...enclosed.flatMap((part) => unitWordsOfPart(part, true, like)),
  ];
}
