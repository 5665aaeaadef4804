// Tells from a schedule's words what a circuit heats, and says where that is a guess.
import { applications, descriptors, type Application } from '../../applications/index.js';
import { quoted } from '../../input/table/grid.js';
import { foldName } from '../../input/table/index.js';

export interface ReadApplication {
  application: Application;
  /** The words that told it. */
  from: string;
  guess?: string;
}

/** "Ground floor" says where something is, and not that a floor is heated. */
const STOREY =
  /\b(?:ground|first|second|third|top|upper|lower|\d+(?:st|nd|rd|th))[ -]floor\b|\bfloor -?\d+\b|\bdachboden\b/gi;
const PHRASE_END = /\s[-–—]\s|[,;:(/]|\s(?:in|at|on|to|under|near|by|im|am|an|unter|bei|zur?)\s/i;

const leastVagueFirst = applications.toSorted(
  (a, b) => descriptors[a].calledInSheets.vagueness - descriptors[b].calledInSheets.vagueness,
);

/** The likeliest first: what is heated comes before where it is. A word counts only once. */
function mentioned(text: string, by: 'pattern' | 'hint'): Application[] {
  const phrases = text.replace(STOREY, ' ').split(PHRASE_END);
  const found = phrases.flatMap((phrase) => {
    let rest = foldName(phrase);
    return leastVagueFirst.filter((application) => {
      const words = descriptors[application].calledInSheets[by];
      if (!words?.test(rest)) return false;
      rest = rest.replace(new RegExp(words, 'g'), '|');
      return true;
    });
  });
  return [...new Set(found)];
}

function labelOf(application: Application): string {
  return descriptors[application].label.toLowerCase();
}

function guessed(application: Application, from: string, rival?: Application): ReadApplication {
  const other = rival ? `, but may be ${labelOf(rival)}` : '';
  const guess = `${quoted(from)} was taken for ${labelOf(application)}${other}`;
  return { application, from, guess };
}

/** `stated` is the row's application, which may be empty. Undefined if nothing tells. */
export function readApplication(
  stated: string,
  { name, hasPipe }: { name: string; hasPipe: boolean },
): ReadApplication | undefined {
  const exact = applications.find((each) =>
    [each, descriptors[each].label].map(foldName).includes(foldName(stated)),
  );
  if (exact) return { application: exact, from: stated };
  const [named, rival] = mentioned(stated, 'pattern');
  if (named) return rival ? guessed(named, stated, rival) : { application: named, from: stated };

  // A word such as "frost protection" fits most circuits, so the rest of the row has a say.
  const [hinted] = mentioned(stated, 'hint');
  const [byName, rivalByName] = mentioned(name, 'pattern');
  const isBorneOut = byName
    ? byName === hinted && !rivalByName
    : hinted && hasPipe && descriptors[hinted].heats === 'water-pipe';
  if (hinted && isBorneOut) return { application: hinted, from: stated };
  if (byName) return guessed(byName, name, rivalByName ?? hinted);
  const [hintedByName] = mentioned(name, 'hint');
  const isNameClearer =
    hintedByName &&
    leastVagueFirst.find((each) => each === hinted || each === hintedByName) !== hinted;
  if (isNameClearer) return guessed(hintedByName, name, hinted);
  return hinted && guessed(hinted, stated);
}
