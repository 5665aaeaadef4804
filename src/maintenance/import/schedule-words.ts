// How contractors word single cells of a schedule, in English and German.
import { findPipeSize, pipeSizes } from '../../design/catalogue/pipes.js';
import { ROUGHLY } from '../../design/input/roughly.js';
import { foldName } from '../../input/table/index.js';

const UNKNOWN =
  /^(unknown|unk|not (known|recorded|stated|found)|don'?t know|no (data|records?|label)|tb[acd]|t\.b\.[acd]\.?|n\/k|unbekannt|unbek\.|nicht bekannt|unklar|keine angaben?|o\. ?a\.|n\. ?b\.|\?+)$/i;
const SPARE =
  /^\(?(spare( way| circuit)?|reserve(abgang|platz)?|not (used|in use|connected)|unused|empty|blank|frei|leer|unbelegt|nicht (belegt|benutzt|angeschlossen))\)?$/i;
const ESTIMATED_AFTER = /\s*\(?(?:approx\.?|est\.?|estimated?|geschätzt|ca\.?|\?)\)?$/i;
const ESTIMATED_BEFORE = /^(?:est\.?|estimated|c\.|rd\.|rund|ungefähr)\s*(?=\d)/i;
const LENGTH_ESTIMATED =
  /length (is )?(estimated|approx)|estimated length|länge (ist )?geschätzt|geschätzte länge/i;
const TIMES_BEFORE = /^(\d{1,3})\s*(?:[x×*]|off?\b|no\.|st(?:k|ück)\.? ?(?:à|je)?|à)\s*(?=\S)/i;
const TIMES_AFTER = /(?<=\d ?(?:m|ft))\s*[x×*]\s*(\d{1,2})$/i;
const THREE_PHASE =
  /\b(?:3|three)[ -]?(?:ph(?:ase|asig)?\b|p(?:\+?n)?\b|pol(?:e|ig)?\b|~)|\btp(?:&?n)?\b|drehstrom|dreiphasig|\bl1\W*(?:l2\W*)?l3\b/i;
const ONE_PHASE = /\b[12][ -]?(?:ph(?:ase)?|p(?:\+?n)?|pol(?:e|ig)?)\b|\b[sd]p(?:&?n)?\b/i;
const BREAKER_WORDS =
  /\b(?:typ|type|curve|char(?:akteristik)?|mcb|rcbo|rcd|cb|fi|ls|automat|fuse|g[gl]|with|mit)\b|[,/()+.-](?!\d)|-/gi;

/** A larger number without a unit is in millimetres. */
const MOST_INCHES = 12;

const materialWords: [string, RegExp][] = [
  ['plastic', /plastic|kunststoff|^(pe|pp|pvc|cpvc|pex|hdpe|mdpe|pb)/],
  ['metal', /metal|steel|copper|iron|stahl|kupfer|guss/],
];

const mediumWords: [medium: string, words: RegExp, isSure: boolean][] = [
  ['sprinkler', /sprinkler/, true],
  ['sprinkler', /fire|hydrant|wetriser|loschwasser/, false],
  ['waste-water', /waste|foul|sewage|drainage|soil|abwasser|schmutzwasser/, true],
  ['drinking-water', /drinking|(?<!non)potable|trinkwasser/, true],
];

/** A number's cell that says only whether the thing is there. */
export const lacksFigure = (text: string): boolean => /^(none|ohne|keine|yes|ja)$/i.test(text);
export const isUnknown = (text: string): boolean => UNKNOWN.test(text);
export const isSpare = (text: string): boolean => SPARE.test(text);
export const saysEstimated = (text: string): boolean => LENGTH_ESTIMATED.test(text);
export const saysThreePhase = (text: string): boolean => THREE_PHASE.test(text);

/** "3 x 140" is three of 140. */
export function splitCount(text: string): { count?: number; rest: string } {
  const times = TIMES_BEFORE.exec(text) ?? TIMES_AFTER.exec(text);
  return times ? { count: Number(times[1]), rest: text.replace(times[0], '') } : { rest: text };
}

/** "approx 70" and "70 (est.)" are 70. */
export function splitEstimate(text: string): { estimated: boolean; rest: string } {
  const rest = text.replace(ROUGHLY, '').replace(ESTIMATED_BEFORE, '').replace(ESTIMATED_AFTER, '');
  return /\d/.test(rest) ? { estimated: rest !== text, rest } : { estimated: false, rest: text };
}

export interface Breaker {
  /** As the site file takes it. What is not understood stays, for its checks to report. */
  breaker: string;
  rcd?: string;
  count?: number;
  isThreePhase: boolean;
}

/** "16A Type C", "3x C32", "RCBO B16/30mA". */
export function readBreaker(text: string): Breaker {
  const { count, rest } = splitCount(text);
  const [leakage = '', milliamps] = /\/?\s*(\d+) ?mA\b/i.exec(rest) ?? [];
  const bare = rest
    .replace(leakage, ' ')
    .replace(THREE_PHASE, ' ')
    .replace(ONE_PHASE, ' ')
    .replace(BREAKER_WORDS, ' ')
    .replace(/\s/g, '');
  const [, before, amps, after] =
    /^([BCDKZ])?(\d+(?:[.,]\d)?)(?:A|amps?)?([BCDKZ])?$/i.exec(bare) ?? [];
  const curve = (before ?? after)?.toUpperCase();
  // Two numbers, as in "16 20", must not run together.
  const isClear = amps !== undefined && rest.includes(amps) && !(before && after);
  const understood = curve ? `${curve}${amps ?? ''}` : `${amps ?? ''} A`;
  return {
    breaker: isClear ? understood : text,
    rcd: milliamps && `${milliamps} mA`,
    count,
    isThreePhase: saysThreePhase(text),
  };
}

/** Words that are not known stay as they are, for the site file's own checks to report. */
export function readMaterial(text: string): string {
  return materialWords.find(([, words]) => words.test(foldName(text)))?.[0] ?? text;
}

export function readMedium(text: string): { medium: string; isSure: boolean } | undefined {
  const found = mediumWords.find(([, words]) => words.test(foldName(text)));
  return found && { medium: found[0], isSure: found[2] };
}

export interface Pipe {
  size?: string;
  outerDiameter?: string;
  guess?: string;
}

/** `header` gives the unit of a bare number. */
export function readPipeSize(text: string, header: string): Pipe {
  const isBare = /^[\d.,/ ]+$/.test(text);
  if (isBare && /\b(in(?! mm)|inch|inches|nps|zoll)\b|"/i.test(header)) {
    return { size: `${text} in` };
  }
  const [, mark = '', digits, unit] = /^(dn|nw|ø|⌀|da?|od)? ?(\d+) ?(mm|nb)?$/i.exec(text) ?? [];
  if (digits === undefined) return { size: text };
  const outerDiameter = `${digits} mm`;
  if (/^(ø|⌀|da?|od)$/i.test(mark)) return { outerDiameter };
  const isNominal = mark !== '' || /\b(dn|nennweite)\b/i.test(header);
  const size = `DN${digits}`;
  if (findPipeSize(size)) {
    const isDoubtful = !isNominal && unit?.toLowerCase() === 'mm';
    return { size, guess: isDoubtful ? `${outerDiameter} was taken for ${size}` : undefined };
  }
  if (!isNominal) {
    const isMetric = unit !== undefined || Number(digits) > MOST_INCHES;
    const guess = `${outerDiameter} was taken for the outer diameter`;
    return isMetric ? { outerDiameter, guess } : { size: text };
  }
  // Waste pipes come in sizes between those of steel ones, such as DN70.
  const gap = ({ dn }: { dn: number }): number => Math.abs(dn / Number(digits) - 1);
  const nearest = pipeSizes.reduce((a, b) => (gap(b) < gap(a) ? b : a));
  if (gap(nearest) > 0.15) return { size };
  const like = `${nearest.outerDiameterMm} mm`;
  return {
    outerDiameter: like,
    guess: `${size} was taken to be ${like} across, as DN${nearest.dn} is`,
  };
}

export function readWiring(text: string): string | undefined {
  if (/\b(delta|dreieck)/i.test(text)) return 'delta';
  return /\b(star\b|stern|wye\b)/i.test(text) ? 'star' : undefined;
}

export function readTechnology(text: string): string | undefined {
  if (/self(reg|lim)|selbst(reg|begr|lim)/.test(foldName(text))) return 'self-limiting';
  return /constant|festwiderstand|konstant/.test(foldName(text)) ? 'constant-wattage' : undefined;
}
