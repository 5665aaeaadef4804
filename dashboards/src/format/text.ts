/** "1 circuit", "1,200 circuits" */
export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount.toLocaleString('en')} ${amount === 1 ? one : many}`;
}

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A code such as `alarm-acknowledged` or `testVoltage` as words. */
export function wordsOf(code: string): string {
  return capitalise(code.replace(/-|(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase());
}

function folded(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

/** Whether every word of the search is somewhere in the texts, whatever its case and accents. */
export function matchesSearch(search: string, texts: (string | null | undefined)[]): boolean {
  if (search.trim() === '') return true;
  const whole = folded(texts.join(' '));
  return folded(search)
    .split(/\s+/)
    .every((word) => whole.includes(word));
}

/** "Acknowledged by night shift: “On my way”" */
export function signed(
  what: string,
  { by, comment }: Record<'by' | 'comment', string | null>,
): string {
  return `${what}${by ? ` by ${by}` : ''}${comment ? `: “${comment}”` : ''}`;
}
