import type { VNode } from 'preact';
import { api, path } from '../../../api/client.js';
import type { ProbedDevice } from '../../../api/types.js';
import { useLoaded } from '../../../api/use-resource.js';
import { capitalise } from '../../../format/text.js';
import { useFormat } from '../../../format/use-format.js';
import { useSettled } from '../../../state/use-settled.js';
import { Notice } from '../../../ui/notice.js';
import { useFirst } from '../../../ui/show-more.js';
import { Loading } from '../../../ui/states.js';
import { LIVE_EVERY_MS, pointText } from './devices.js';
import './fieldbus.css';

const POINTS_AT_FIRST = 24;

function Values({ device }: { device: ProbedDevice }): VNode {
  const format = useFormat();
  const [shown, more] = useFirst(device.points, POINTS_AT_FIRST);
  if (!device.online)
    return <Notice tone="unknown">The device does not answer: {device.reason}.</Notice>;
  return (
    <>
      <dl class="live-values">
        {shown.map((point) => {
          const notes = [point.reason ?? [], point.hints].flat();
          return (
            <div key={point.id} class={notes.length > 0 ? 'explained' : undefined}>
              <dt>{point.id}</dt>
              <dd>{pointText(point, format)}</dd>
              {notes.map((note) => (
                <dd key={note} class="hint">
                  {capitalise(note)}
                </dd>
              ))}
            </div>
          );
        })}
      </dl>
      {more}
    </>
  );
}

/** What a unit gives when it is read as `device`, an entry of the site file that need not be saved. */
export function LiveValues({ bus, device }: { bus: string; device: object }): VNode {
  const typed = JSON.stringify(device);
  const asked = useSettled(typed);
  const { data, error } = useLoaded(
    asked,
    () => api<ProbedDevice>('POST', path`buses/${bus}/probe`, JSON.parse(asked)),
    { refreshMs: LIVE_EVERY_MS },
  );
  const isCurrent = asked === typed;
  return (
    <section class="stack" aria-label="Live values">
      <p>
        <strong>Live values.</strong> Compare them with the device's own display.
      </p>
      {isCurrent && error && <Notice tone="unknown">{error.message}</Notice>}
      {isCurrent && !error && data && <Values device={data} />}
      {(!isCurrent || (!error && !data)) && <Loading label="Reading…" />}
    </section>
  );
}
