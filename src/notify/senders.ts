import { randomUUID } from 'node:crypto';
import { errorMessage } from '../input/problems.js';
import type { ChannelSettings } from '../site/sections/notifications-channels.js';
import type { Clock } from '../time/clock.js';
import { isoTime } from '../time/durations.js';
import { emailSender } from './email.js';
import { within } from './failure.js';
import type { Note, Origin, Sender } from './message.js';
import { MqttSender } from './mqtt.js';
import type { ChannelTest } from './views.js';
import { webhookSender } from './webhook.js';

export function openSender(
  settings: ChannelSettings,
  origin: Origin,
  clock: Clock,
  role: 'service' | 'visitor',
): Sender {
  switch (settings.type) {
    case 'email':
      return emailSender(settings, origin);
    case 'webhook':
      return webhookSender(settings, origin, clock);
    case 'mqtt':
      return new MqttSender(settings, origin, role);
  }
}

export function testNote(channel: string, { site }: Origin, clock: Clock): Note {
  return {
    id: randomUUID(),
    event: 'test',
    time: isoTime(clock.now().timeMs),
    site: site.id,
    subject: `[${site.name}] Test message`,
    text: `This is a test of the channel "${channel}" of Heatwarden at ${site.name}. No action is needed.`,
  };
}

/** Sends a test message on a connection of its own, beside the service or without it. */
export async function testChannel(
  channel: string,
  settings: ChannelSettings,
  origin: Origin,
  clock: Clock,
): Promise<ChannelTest> {
  const sender = openSender(settings, origin, clock, 'visitor');
  const note = testNote(channel, origin, clock);
  const error = await within({ clock, timeoutMs: settings.timeoutMs }, (signal) =>
    sender.send({ id: note.id, contents: [note] }, signal),
  ).then((receipt) => receipt?.problem, errorMessage);
  await sender.close?.();
  return { channel, type: settings.type, ok: error === undefined, error: error ?? null };
}
