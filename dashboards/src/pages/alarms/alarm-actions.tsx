import { api, path } from '../../api/client.js';
import type { AcknowledgedView, Alarm } from '../../api/types.js';
import { count } from '../../format/text.js';
import { askInDialog } from '../../ui/dialog.js';
import { NoteField, SelectField, type Choice } from '../../ui/fields.js';
import { toast } from '../../ui/toasts.js';
import { alarmName } from './alarm-words.js';

const shelfLengths: Choice[] = [
  ['1 h', '1 hour'],
  ['8 h', '8 hours'],
  ['24 h', '1 day'],
  ['3 d', '3 days'],
  ['7 d', '1 week'],
  ['30 d', '30 days'],
];

/** Only the alarms that were on the page: one that comes while the dialog is open has not been seen. */
export function askToAcknowledge(alarms: readonly Alarm[]): void {
  const only = alarms.length === 1 ? alarms[0] : undefined;
  askInDialog({
    title: only ? alarmName(only) : `Acknowledge ${count(alarms.length, 'alarm')}`,
    submitLabel: 'Acknowledge',
    async onSubmit(values) {
      const body = { ...values, ids: alarms.map(({ id }) => id) };
      const answers = await api<AcknowledgedView[]>('POST', 'alarms/acknowledge', body);
      const warning = answers.find((answer) => answer.warning)?.warning;
      toast(warning ?? 'Acknowledged.', { failed: Boolean(warning) });
    },
    children: (
      <>
        <p class="muted">
          This tells the others that you are dealing with it, and stops the sound and the
          escalation. An alarm stays until its fault is gone.
        </p>
        <NoteField name="comment" label="Comment (optional)" />
      </>
    ),
  });
}

const answerWords = {
  normal: {
    submitLabel: 'Accept as normal',
    effect:
      'What was seen becomes the yardstick, and you are not asked again. A later change still raises an alarm.',
    done: 'Accepted as normal.',
  },
  fault: {
    submitLabel: 'It is a fault',
    effect:
      'The site file stays the yardstick. The fault gets an alarm when it next shows, until it is mended.',
    done: 'It will be treated as a fault.',
  },
};

export function askToAnswer(alarm: Alarm, answer: keyof typeof answerWords): void {
  const { submitLabel, effect, done } = answerWords[answer];
  askInDialog({
    title: alarmName(alarm),
    submitLabel,
    async onSubmit(values) {
      await api('POST', path`alarms/${alarm.id}/answer`, { ...values, answer });
      toast(done);
    },
    children: (
      <>
        <p>{alarm.message}</p>
        <p class="muted">{effect}</p>
        <NoteField name="comment" label="Comment (optional)" />
      </>
    ),
  });
}

export function askToShelve(alarm: Alarm): void {
  askInDialog({
    title: alarmName(alarm),
    submitLabel: 'Shelve',
    async onSubmit(values) {
      await api('POST', path`alarms/${alarm.id}/shelve`, values);
      toast('Shelved. You find it under Alarms.');
    },
    children: (
      <>
        <p class="muted">
          Nobody is told of this fault while it is shelved. If it is still there afterwards, the
          alarm comes back. A fault that turns critical, or a new critical one, ends the shelf.
        </p>
        <SelectField name="duration" label="Shelve for" choices={shelfLengths} initial="8 h" />
        <NoteField name="comment" label="Reason (optional)" />
      </>
    ),
  });
}

export async function unshelve({ id }: Alarm): Promise<void> {
  await api('POST', path`alarms/${id}/unshelve`, {});
  toast('The alarm is back.');
}
