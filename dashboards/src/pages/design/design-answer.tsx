import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { DesignResult } from '../../api/types.js';
import { count } from '../../format/text.js';
import { useFormat, type Format } from '../../format/use-format.js';
import { Badge } from '../../ui/badge.js';
import { Card } from '../../ui/card.js';
import { Notice } from '../../ui/notice.js';
import { OptionDetails } from './option-details.js';

function demandOf(
  { setpoint, heatLoss, disinfectionHeatLoss, requiredOutput }: DesignResult,
  { quantity }: Format,
): string | undefined {
  if (requiredOutput !== undefined) return `The floor needs ${quantity(requiredOutput, 'W/m²')}.`;
  if (heatLoss === undefined) return undefined;
  const held = setpoint === undefined ? '' : ` at ${quantity(setpoint, '°C')}`;
  const loss = `The pipe loses ${quantity(heatLoss, 'W/m')}${held}, safety factor included.`;
  if (disinfectionHeatLoss === undefined) return loss;
  return `${loss} The cable is sized for the ${quantity(disinfectionHeatLoss, 'W/m')} that it loses during disinfection.`;
}

interface Props {
  result: DesignResult;
  /** The form has been changed since. */
  isOutdated: boolean;
}

export function DesignAnswer({ result, isOutdated }: Props): VNode {
  const format = useFormat();
  const { options, rejected } = result;
  const [chosen, choose] = useState(options[0]);
  const top = useRef<HTMLDivElement>(null);
  // On a phone the answer lies below the form.
  useEffect(() => {
    top.current?.firstElementChild?.scrollIntoView({ block: 'nearest' });
  }, []);

  return (
    <div class="column" ref={top}>
      {isOutdated && (
        <Notice tone="medium" role="status">
          <strong>This answer is outdated.</strong> The values have changed, so calculate again.
        </Notice>
      )}
      <Card title={count(options.length, 'option')} hint={demandOf(result, format)}>
        {options.length === 0 && (
          <Notice tone="medium">No cable in the catalogue will do. The reasons are below.</Notice>
        )}
        <div class="options" role="radiogroup" aria-label="Options">
          {options.map((option) => (
            <label key={option.rank} class="check">
              <input
                type="radio"
                name="option"
                checked={option === chosen}
                onChange={() => choose(option)}
              />
              <strong>{option.cable}</strong>
              {option.rank === 1 && <Badge label="Best fit" tone="normal" icon="check" />}
              <span class="hint">
                {format.quantity(option.totalLength, 'm')} · {format.quantity(option.power, 'W')} ·{' '}
                {count(option.circuits.length, 'circuit')}
              </span>
            </label>
          ))}
        </div>
        {rejected.length > 0 && (
          <details class="small" open={options.length === 0}>
            <summary>{count(rejected.length, 'cable')} ruled out</summary>
            <ul class="bullets">
              {rejected.map(({ cable, reason }) => (
                <li key={cable}>
                  <strong>{cable}:</strong> {reason}
                </li>
              ))}
            </ul>
          </details>
        )}
      </Card>
      {chosen && <OptionDetails option={chosen} isOutdated={isOutdated} />}
    </div>
  );
}
