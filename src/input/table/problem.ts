import { InputError, type Problem } from '../problems.js';
import type { OptionName } from './asking.js';

const MOST_PROBLEMS = 1000;

export interface TableProblem extends Problem {
  /** The option that settles it, so that a form can offer the choice. */
  option?: OptionName;
}

export function tableError(...problems: TableProblem[]): InputError {
  return new InputError(problems);
}

/** Indexes, with -1 for a whole row. */
interface Spot {
  sheet: number;
  column: number;
}

/** The mistakes and notes of one file, which may hold several tables. */
export class Findings {
  /** What was guessed or left out, for the person who gave the file. */
  readonly notes: string[] = [];
  private readonly listed: { problem: TableProblem; spot: Spot }[] = [];
  private readonly blamed = new Set<string>();

  constructor(private readonly file: string) {}

  note(text: string): void {
    if (!this.notes.includes(text)) this.notes.push(text);
  }

  /** A place is blamed only once. Gives whether the problem is listed. */
  add(place: string, problem: TableProblem, spot: Spot, isFatal: boolean): boolean {
    if (this.blamed.has(place)) return false;
    this.blamed.add(place);
    if (this.listed.length >= MOST_PROBLEMS && !isFatal) return false;
    this.listed.push({ problem, spot });
    return true;
  }

  /** In the order of the sheets, their rows and their columns. */
  problems(): TableProblem[] {
    const sorted = this.listed
      .toSorted(
        (a, b) =>
          a.spot.sheet - b.spot.sheet ||
          (a.problem.line ?? 0) - (b.problem.line ?? 0) ||
          a.spot.column - b.spot.column,
      )
      .map(({ problem }) => problem);
    const unlisted = this.blamed.size - sorted.length;
    if (unlisted > 0) sorted.push({ file: this.file, message: `and ${unlisted} more mistakes` });
    return sorted;
  }
}
