// The alarm log as a spreadsheet, one row for each alarm.
import { DateTime } from 'luxon';
import type { Alarm } from '../alarms/alarm.js';
import type { AlarmStep } from '../store/alarm-log.js';
import { toCsv, type Cell } from './csv.js';

export interface LoggedAlarm extends Alarm {
  /** Every step that a person took. The alarm itself holds only what is in force. */
  remarks: AlarmStep[];
}

export function alarmCsv(alarms: readonly LoggedAlarm[], zone: string): string {
  const local = (time: string | null | undefined): string | undefined =>
    time ? DateTime.fromISO(time, { zone }).toFormat('yyyy-MM-dd HH:mm:ss') : undefined;
  const acknowledgement = ({ remarks }: LoggedAlarm): AlarmStep | undefined =>
    remarks.findLast(({ action }) => action === 'acknowledged');
  const remark = ({ time, action, by, comment }: AlarmStep): string =>
    `${local(time) ?? ''} ${action} by ${by ?? ''}${comment ? `: ${comment}` : ''}`;
  const columns: Record<string, (alarm: LoggedAlarm) => Cell> = {
    [`Raised (${zone})`]: (alarm) => local(alarm.raisedAt),
    [`Cleared (${zone})`]: (alarm) => local(alarm.clearedAt),
    Priority: (alarm) => alarm.priority,
    Kind: (alarm) => alarm.kind,
    Subject: (alarm) => alarm.subject,
    Name: (alarm) => alarm.subjectName,
    State: (alarm) => alarm.state,
    Message: (alarm) => alarm.message,
    [`Acknowledged (${zone})`]: (alarm) => local(acknowledgement(alarm)?.time),
    'Acknowledged by': (alarm) => acknowledgement(alarm)?.by,
    Comment: (alarm) => acknowledgement(alarm)?.comment,
    'Raised (UTC)': (alarm) => alarm.raisedAt,
    Id: (alarm) => alarm.id,
    Advice: (alarm) => alarm.advice,
    'All remarks': (alarm) => alarm.remarks.map(remark).join(' | '),
  };
  const rows = alarms.map((alarm) => Object.values(columns).map((cell) => cell(alarm)));
  return toCsv([Object.keys(columns), ...rows]);
}
