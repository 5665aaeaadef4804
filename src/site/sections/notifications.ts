import { z } from 'zod';
import { byId } from '../../input/fields.js';
import type { SiteNames } from '../names.js';

export interface NotificationSettings {
  channels: Map<string, { type: 'webhook'; url: string }>;
}

const channel = z.strictObject({ type: z.literal('webhook'), url: z.url() });

export const notificationsSchema: (names: SiteNames) => z.ZodType<NotificationSettings> = () =>
  z.strictObject({ channels: byId(channel).prefault({}) }).prefault({});
