// Where a circuit's expected current comes from. Pages and reports say the same.
import type { Paperwork } from '../../design/load.js';
import type { Answer } from '../question.js';

interface Yardstick {
  source: string;
  paperwork: Paperwork;
  technology: string | null;
  learnedAt: string | null;
  question: { answer: Answer | null; by: string | null } | null;
}

export const OLDER_DAMAGE = 'A learned load cannot show damage that is older than itself.';

const papers: Record<Paperwork, string> = {
  design: 'the design',
  nameplate: 'the nameplate',
  estimated: 'an estimate',
  unverified: 'an unverified rating',
  none: 'nothing',
};

function originOf({ paperwork, question }: Yardstick): string {
  if (paperwork === 'none') return 'as the site file does not give it';
  if (!question) return `starting from ${papers[paperwork]}`;
  const answered =
    question.answer === 'normal'
      ? `${question.by ?? ''} accepted that`
      : 'nobody has accepted that yet';
  return `which differ from ${papers[paperwork]}; ${answered}`;
}

/** One or two sentences. `date` words a time for the reader. */
export function yardstickWords(load: Yardstick, date: (time: string) => string): string {
  const { source, paperwork, technology, learnedAt, question } = load;
  if (question?.answer === 'fault') {
    return `From ${papers[paperwork]}. ${question.by ?? ''} said that the difference from it is a fault.`;
  }
  if (source !== 'learned') return `From ${papers[paperwork]}.`;
  if (learnedAt === null) {
    const seed = paperwork === 'none' ? '' : ` Its size rests on ${papers[paperwork]}.`;
    return `Not learned yet, so only a dead circuit shows.${seed}`;
  }
  const kind = technology === null ? '' : ` The cable is ${technology}.`;
  return `Learned on ${date(learnedAt)} from its readings, ${originOf(load)}.${kind} ${OLDER_DAMAGE}`;
}
