import { once } from 'node:events';
import { connect } from 'node:net';
import { domainToASCII } from 'node:url';
import type { SendMailOptions } from 'nodemailer';
import { isRecord } from '../input/fields.js';
import type { EmailSettings } from '../site/sections/notifications-channels.js';
import { MINUTE_MS } from '../time/durations.js';
import { quoted, readAuthority, SendError, toSendError } from './failure.js';
import { html, MAIL_ROOM, plainText } from './layout.js';
import { isAlarmEvent, type Message, type Origin, type Sender } from './message.js';
import { letterOf } from './wording.js';

/** Mail services lock an account that keeps failing to log in. */
const WAIT_AFTER_BAD_LOGIN_MS = 5 * MINUTE_MS;
const LOGIN_OR_TLS_NEEDED = 530;

function explain(error: unknown, settings: EmailSettings): SendError {
  if (!isRecord(error) || typeof error.response !== 'string') return toSendError(error);
  const reply = quoted(error.response, settings);
  const isFinal = Number(error.responseCode) >= 500;
  const failure = (what: string, advice = '', hints = {}): SendError =>
    new SendError(`The mail server ${what}: ${reply}. ${advice}`.trim(), hints);

  if (error.responseCode === LOGIN_OR_TLS_NEEDED) {
    return failure('wants a login or encryption', 'Check security, username and password.');
  }
  if (error.code === 'EAUTH') {
    const hints = isFinal ? { waitMs: WAIT_AFTER_BAD_LOGIN_MS } : {};
    return failure('refused the login', 'Check security, username and password.', hints);
  }
  if (error.code === 'ETLS') return failure('would not start TLS', 'Check the port and security.');
  if (error.command === 'MAIL FROM') return failure('refused the sender', 'Check from.');
  if (error.command === 'RCPT TO') return failure('refused every recipient', 'Check to.');
  if (error.code === 'EMESSAGE') return failure('refused the message', '', { refused: isFinal });
  return failure('answered');
}

function compose(message: Message, { from, to }: EmailSettings, origin: Origin): SendMailOptions {
  const letter = letterOf(message, origin);
  const [first] = message.contents;
  const attachments = isAlarmEvent(first) ? [] : (first.attachments ?? []);
  return {
    from,
    to,
    subject: letter.subject,
    messageId: `<${message.id}@${domainToASCII(from.address.split('@')[1] ?? '')}>`,
    // Keeps out-of-office replies away.
    headers: { 'Auto-Submitted': 'auto-generated' },
    priority: letter.tone === 'critical' ? 'high' : 'normal',
    text: plainText(letter, MAIL_ROOM),
    html: html(letter, MAIL_ROOM),
    attachments: attachments.map(({ base64, ...file }) => ({
      ...file,
      content: Buffer.from(base64, 'base64'),
    })),
  };
}

export function emailSender(settings: EmailSettings, origin: Origin): Sender {
  const { host, port, security, username, password } = settings;
  return {
    async send(message, signal) {
      const { createTransport } = await import('nodemailer');
      const ca = readAuthority(settings.caFile);
      // The socket is ours, because the library has no way to end a send that hangs.
      const connection = connect({ host, port, signal });
      connection.on('error', () => undefined);
      try {
        await once(connection, 'connect');
        const transport = createTransport({
          host,
          port,
          connection,
          secure: security === 'tls',
          requireTLS: security === 'starttls',
          ignoreTLS: security === 'none',
          tls: { ca },
          auth: username === undefined ? undefined : { user: username, pass: password },
          greetingTimeout: 2 * settings.timeoutMs,
        });
        const { rejected } = await transport.sendMail(compose(message, settings, origin));
        if (rejected.length === 0) return undefined;
        const share = `${rejected.length} of ${settings.to.length}`;
        return `The mail server refused ${share} recipients: ${rejected.join(', ')}. Check to.`;
      } catch (error) {
        throw explain(error, settings);
      } finally {
        connection.destroy();
      }
    },
  };
}
