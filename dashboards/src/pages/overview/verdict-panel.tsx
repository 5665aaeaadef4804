import type { VNode } from 'preact';
import { useLive } from '../../state/live.js';
import { VerdictCard } from '../../ui/verdict-card.js';
import { standingLooks, type Standing } from '../circuit/circuit-look.js';
import { tallyOf, verdictOf } from './verdict.js';

const standings = Object.keys(standingLooks) as Standing[];

export function VerdictPanel(): VNode {
  const live = useLive((all) => all);
  const tally = tallyOf(live.circuits);
  const labelOf = (standing: Standing): string =>
    standing === 'alarm' ? 'In alarm' : standingLooks[standing].label;
  return (
    <VerdictCard
      {...verdictOf(live)}
      tally={standings.map((standing) => [labelOf(standing), tally[standing]])}
    />
  );
}
