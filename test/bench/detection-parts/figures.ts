// How the parts of the scoreboard write their figures.
export const share = (part, whole) =>
  whole === 0 ? '-' : `${Number(((100 * part) / whole).toFixed(1))} %`;
export const quantile = (values, at) =>
  values.toSorted((a, b) => a - b)[Math.ceil(at * values.length) - 1];
export const tally = (alarms) =>
  [...new Set(alarms.map(({ kind }) => kind))]
    .map((kind) => `${alarms.filter((alarm) => alarm.kind === kind).length} ${kind}`)
    .join(', ') || 'none';
