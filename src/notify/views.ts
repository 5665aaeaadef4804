// What the API and the command line show of notifications. No address or login is among it.

/** `failed`: given up. A delivery that will be tried again is `pending`, with an error. */
export const deliveryStates = ['pending', 'delivered', 'failed'] as const;
export type DeliveryState = (typeof deliveryStates)[number];

export type ChannelType = 'email' | 'webhook' | 'mqtt';

export interface DeliveryView {
  /** Rises with time. */
  id: number;
  channel: string;
  /** An alarm event's name, `message` for a report or the like, or `test`. */
  event: string;
  /** The id of the alarm that it is about. */
  alarm: string | null;
  subject: string;
  state: DeliveryState;
  attempts: number;
  queuedAt: string;
  lastAttemptAt: string | null;
  error: string | null;
}

export interface ChannelView {
  id: string;
  type: ChannelType;
  /** `untried`: nothing has been sent through it with its present settings. */
  state: 'ok' | 'failing' | 'untried';
  pending: number;
  lastDeliveredAt: string | null;
  failingSince: string | null;
  error: string | null;
}

export interface HeartbeatView {
  lastCalledAt: string | null;
  error: string | null;
}

export interface NotificationsView {
  channels: ChannelView[];
  /** Null when the site file names no heartbeat. */
  heartbeat: HeartbeatView | null;
}

export interface ChannelTest {
  channel: string;
  type: ChannelType;
  ok: boolean;
  /** What went wrong, and what to check. */
  error: string | null;
}
