/** One mistake in a user's input, and where it is. */
export interface Problem {
  file?: string;
  line?: number;
  column?: number;
  /** A key path such as `circuits.garage.cable.type`, or a cell such as `C4`. */
  key?: string;
  message: string;
}

export function formatProblem({ file, line, column, key, message }: Problem): string {
  const position = [file, line, column].filter((part) => part !== undefined).join(':');
  return [position, key, message].filter(Boolean).join(': ');
}

/** Bad input or usage. The command line exits with 2 on it, and the API answers 400. */
export class InputError extends Error {
  readonly problems: Problem[];

  constructor(problems: Problem[] | string) {
    const list = typeof problems === 'string' ? [{ message: problems }] : problems;
    super(list.map(formatProblem).join('\n'));
    this.name = 'InputError';
    this.problems = list;
  }
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The system's code for an error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  const code: unknown = error instanceof Error && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? code : undefined;
}
