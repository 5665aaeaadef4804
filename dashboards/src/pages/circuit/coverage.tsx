import type { VNode } from 'preact';
import type { Coverage } from '../../api/types.js';
import { count } from '../../format/text.js';
import { Badge } from '../../ui/badge.js';
import { Card } from '../../ui/card.js';

export function CoverageCard({ coverage }: { coverage: Coverage[] }): VNode {
  const seen = coverage.filter((fault) => fault.seen === 'yes');
  const missed = coverage.filter((fault) => fault.seen !== 'yes');
  return (
    <Card title="What cannot be detected" hint="With the sensors that this circuit has.">
      {missed.length === 0 && (
        <p class="muted small">Every fault that Heatwarden knows of can be seen.</p>
      )}
      {missed.map(({ fault, label, seen: how, note }) => (
        <div key={fault} class="blind-spot">
          <h3>{label}</h3>
          <Badge
            tone="normal"
            icon={how === 'no' ? 'blocked' : 'unknown'}
            label={how === 'no' ? 'Not seen' : 'Partly seen'}
          />
          <p class="hint">{note}</p>
        </div>
      ))}
      {seen.length > 0 && (
        <details class="small">
          <summary>{count(seen.length, 'fault')} that can be seen</summary>
          <ul class="bullets">
            {seen.map(({ fault, label }) => (
              <li key={fault}>{label}</li>
            ))}
          </ul>
        </details>
      )}
    </Card>
  );
}
