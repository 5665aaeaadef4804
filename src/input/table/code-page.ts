// A file that is not Unicode does not say which code page it is in. Its words usually do.
import iconv from 'iconv-lite';

const WESTERN = 'windows-1252';
const SAMPLE_WORDS = 500;

/** Signs that stand in ordinary text. Any other one betrays a wrong code page. */
const SIGNS =
  /[kMG]?Ω(?!\p{L})|[°º]\s?[CF]?|(?<=m|ft)[²³]|[µØ](?=[\s\dAm])|[–—‘’‚“”„…·×±€§№«»®™´]/gu;
const LONE_SIGN = /^[¼½¾£²³]$/;

function inOneAlphabet(...alphabets: string[]): (word: string) => boolean {
  return (word) => {
    const accented = word.toLowerCase().match(/[^a-z]/g) ?? [];
    const fits = (alphabet: string): boolean => accented.every((each) => alphabet.includes(each));
    // An ohm sign from the Greek code page shows as a capital U with an accent.
    if (/^[kMG]?[ÙŮ]$/.test(word)) return false;
    return (accented.length < 3 || accented.length < word.length) && alphabets.some(fits);
  };
}

function isGreek(word: string): boolean {
  if (/^[Α-Ω]+$/.test(word)) return true;
  const accents = word.toLowerCase().match(/[άέήίόύώ]/g)?.length ?? 0;
  const stressed = accents === 1 || (accents === 0 && word.length <= 4);
  return stressed && /^[Ά-ώ][ά-ία-ρσ-ώ]*ς?$/.test(word) && !word.endsWith('σ');
}

function isCyrillic(word: string): boolean {
  const cased = /^([А-ЯЁІЇЄҐ]+|[А-ЯЁІЇЄҐ]?[а-яёіїєґ]+)$/.test(word);
  return cased && (word.length <= 3 || /[аеёиоуыэюяіїєъ]/i.test(word));
}

const codePages: Record<string, (word: string) => boolean> = {
  [WESTERN]: inOneAlphabet(
    'äöüßé',
    'æøåé',
    'åäöé',
    'àâçéèêëîïôùûüœ',
    'áéíóúñü',
    'áâãàçéêíóôõú',
    'àèéìòù',
    'áðéíóúýþæö',
  ),
  'windows-1250': inOneAlphabet(
    'ąćęłńóśźż',
    'áäčďéěíĺľňóôŕřšťúůýž',
    'áéíóöőúüű',
    'čćđšž',
    'ăâîşţ',
    'äöüß',
  ),
  'windows-1251': isCyrillic,
  'windows-1253': isGreek,
};

function foreignWords(text: string): string[] {
  const words = text.replace(SIGNS, ' ').split(/[^A-Za-z\u00A1-\uFFFF\u0080-\u009F]+/);
  return words.filter((word) => /[^A-Za-z]/.test(word) && !LONE_SIGN.test(word));
}

/** The code page in which the words make sense, or else the first line that is in doubt. */
export function guessCodePage(bytes: Buffer): { codePage: string } | { line: number } {
  const latin = bytes.toString('latin1');
  const runs = latin.split(/[\n\t,;]/).filter((run) => /[\x80-\xFF]/.test(run));
  const sample = Buffer.from([...new Set(runs)].slice(0, SAMPLE_WORDS).join(' '), 'latin1');
  const fitting = Object.entries(codePages)
    .filter(([page, fits]) => foreignWords(iconv.decode(sample, page)).every(fits))
    .map(([page]) => page);

  const [first] = fitting;
  const readings = new Set(fitting.map((page) => iconv.decode(sample, page)));
  if (first === WESTERN || (first && readings.size === 1)) return { codePage: first };
  const doubtful = runs.find(
    (run) => foreignWords(iconv.decode(Buffer.from(run, 'latin1'), WESTERN)).length > 0,
  );
  return { line: latin.slice(0, latin.indexOf(doubtful ?? '')).split('\n').length };
}
