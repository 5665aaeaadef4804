import type { VNode } from 'preact';
import { useLive } from '../../state/live.js';
import { Icon } from '../../ui/icon.js';
import { standingLooks, type Standing } from '../circuit/circuit-look.js';
import { tallyOf, verdictOf } from './verdict.js';

export function VerdictPanel(): VNode {
  const live = useLive((all) => all);
  const { tone, icon, headline, detail } = verdictOf(live);
  const tally = tallyOf(live.circuits);
  const present = (Object.keys(standingLooks) as Standing[]).filter((standing) => tally[standing]);
  return (
    <section class={`card verdict tone-${tone}`} aria-label="Verdict">
      <span class="verdict-mark">
        <Icon name={icon} />
      </span>
      <div class="verdict-words" aria-live="polite" aria-atomic="true">
        <h2>{headline}</h2>
        <p>{detail}</p>
      </div>
      <ul class="tally" aria-label="Circuits by state">
        {present.map((standing) => (
          <li key={standing}>
            <strong>{tally[standing]}</strong>{' '}
            {standing === 'alarm' ? 'In alarm' : standingLooks[standing].label}
          </li>
        ))}
      </ul>
    </section>
  );
}
