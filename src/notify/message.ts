import type { AlarmEvent } from '../alarms/alarm.js';
import type { Site } from '../site/model.js';

/** Words that are not about an alarm, in a form that can be kept as JSON. */
export interface Note {
  id: string;
  event: 'message' | 'test';
  time: string;
  site: string;
  subject: string;
  text: string;
  attachments?: { filename: string; base64: string; contentType?: string }[];
}

/** What one delivery carries. */
export type Content = AlarmEvent | Note;

/** What goes out at once. Only channels that people read get more than one event in it. */
export interface Message {
  /** The same in every attempt. */
  id: string;
  contents: [Content, ...Content[]];
}

/** Where messages come from. */
export interface Origin {
  site: Site;
  dashboardUrl: () => string | undefined;
}

export interface Sender {
  /** Throws a SendError. Gives a warning if the message reached only some of its recipients. */
  send(message: Message, signal: AbortSignal): Promise<string | undefined>;
}

export function isAlarmEvent(content: Content): content is AlarmEvent {
  return 'alarm' in content;
}

/** The dashboard's page for what an event is about. */
export function linkTo({ alarm }: AlarmEvent, origin: Origin): string | undefined {
  const isCircuit = alarm.subjectType === 'circuit';
  return pageLink(isCircuit ? `circuits/${encodeURIComponent(alarm.subject)}` : 'alarms', origin);
}

export function pageLink(page: string, origin: Origin): string | undefined {
  const dashboard = origin.dashboardUrl();
  return dashboard && `${dashboard}/#/${page}`;
}

/** What a program receives, by webhook or MQTT. */
export function jsonOf(content: Content, origin: Origin): string {
  return JSON.stringify(
    isAlarmEvent(content)
      ? { ...content, link: linkTo(content, origin) }
      : { ...content, attachments: undefined },
  );
}
