// What each kind of channel asks for, as data.
import type { SiteSettings } from '../../../api/types.js';
import { textAt } from '../../../site-edit/settings.js';
import type { Choice } from '../../../ui/fields.js';

export const CHANNELS = ['notifications', 'channels'] as const;

export interface ChannelField {
  /** Its key in the channel's entry. */
  name: string;
  label: string;
  hint?: string;
  required?: boolean;
  form?: 'secret' | 'secret-address' | 'list';
  choices?: Choice[];
}

export interface ChannelKind {
  label: string;
  /** The keys that make a channel one of this kind. */
  keys: { type: string; format?: string };
  fields: ChannelField[];
  /** Folded away. */
  more: ChannelField[];
}

const login: ChannelField[] = [
  { name: 'username', label: 'User name' },
  { name: 'password', label: 'Password', form: 'secret' },
];
const authorization: ChannelField = {
  name: 'headers.Authorization',
  label: 'Authorization header',
  hint: 'For a server that wants a login: "Bearer" and the token.',
  form: 'secret',
};
const caFile: ChannelField = {
  name: 'caFile',
  label: 'Certificate file',
  hint: 'The path of a PEM file on this computer, for a server with a private certificate.',
};

function address(hint: string): ChannelField {
  return { name: 'url', label: 'Address', hint, required: true, form: 'secret-address' };
}

export const channelKinds = {
  phone: {
    label: 'Phone',
    keys: { type: 'webhook', format: 'ntfy' },
    fields: [address('The address of an ntfy topic.')],
    more: [authorization, caFile],
  },
  email: {
    label: 'E-mail',
    keys: { type: 'email' },
    fields: [
      {
        name: 'to',
        label: 'To',
        hint: 'Put commas between several.',
        required: true,
        form: 'list',
      },
      {
        name: 'from',
        label: 'From',
        hint: 'An address that the server may send as.',
        required: true,
      },
      { name: 'host', label: 'Mail server', hint: 'Such as smtp.example.org.', required: true },
      ...login,
    ],
    more: [
      {
        name: 'security',
        label: 'Encryption',
        choices: [
          ['', 'As usual for the port'],
          ['starttls', 'STARTTLS'],
          ['tls', 'TLS'],
          ['none', 'None'],
        ],
      },
      { name: 'port', label: 'Port', hint: 'Usually 587 with STARTTLS, and 465 with TLS.' },
      caFile,
    ],
  },
  teams: {
    label: 'Teams',
    keys: { type: 'webhook', format: 'teams' },
    fields: [address('Make a webhook under Workflows in Teams, and paste its address.')],
    more: [],
  },
  slack: {
    label: 'Slack',
    keys: { type: 'webhook', format: 'slack' },
    fields: [address('Make an incoming webhook in Slack, and paste its address.')],
    more: [],
  },
  webhook: {
    label: 'Webhook',
    keys: { type: 'webhook' },
    fields: [address('It receives each event as JSON.')],
    more: [{ name: 'secret', label: 'Signing secret', form: 'secret' }, authorization, caFile],
  },
  mqtt: {
    label: 'MQTT',
    keys: { type: 'mqtt' },
    fields: [address('Of the broker, such as mqtt://192.168.1.20.'), ...login],
    more: [{ name: 'prefix', label: 'Topic prefix', hint: 'Usually heatwarden.' }, caFile],
  },
} satisfies Record<string, ChannelKind>;

export function kindOf(settings: SiteSettings, id: string): ChannelKind {
  const [type, format] = ['type', 'format'].map((key) => textAt(settings, [...CHANNELS, id, key]));
  const kinds: ChannelKind[] = Object.values(channelKinds);
  const fitting = kinds.find(({ keys }) => keys.type === type && keys.format === format);
  return fitting ?? channelKinds.webhook;
}
