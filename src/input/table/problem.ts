import { InputError, type Problem } from '../problems.js';
import type { TableOptions } from './options.js';

export interface TableProblem extends Problem {
  /** The option that settles it, so that a form can offer the choice. */
  option?: keyof TableOptions;
}

export function tableError(...problems: TableProblem[]): InputError {
  return new InputError(problems);
}
