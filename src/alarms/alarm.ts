import type { AlarmKind, Evidence, Priority, SubjectType } from '../readings/conditions.js';

export type AlarmState =
  | 'normal'
  | 'unacknowledged'
  | 'acknowledged'
  | 'returned-unacknowledged'
  | 'shelved'
  | 'suppressed'
  | 'out-of-service';

/** An alarm as the API, the flow and webhooks show it. Each occurrence has its own id. */
export interface Alarm {
  id: string;
  kind: AlarmKind;
  subject: string;
  subjectType: SubjectType;
  subjectName: string;
  priority: Priority;
  state: AlarmState;
  /** Whether the fault is still there. */
  active: boolean;
  acknowledged: boolean;
  raisedAt: string;
  message: string;
  advice: string;
  evidence: Evidence;
}

export interface AlarmEvent {
  event: 'raised' | 'cleared' | 'acknowledged' | 'escalated';
  site: string;
  alarm: Alarm;
}
