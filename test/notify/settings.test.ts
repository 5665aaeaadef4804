import { describe, expect, it } from 'vitest';
import { parseSite } from '../../src/site/load.js';
import { maskSecrets } from '../../src/site/secrets.js';
import { siteFrom, siteYaml } from '../support/site.js';
import { siteData } from './rig.js';

// Nothing is sent here: the settings are only read.
const mail = {
  type: 'email',
  host: 'smtp.depot.example',
  from: 'a@depot.example',
  to: 'b@depot.example',
};
const hook = { type: 'webhook', url: 'https://hooks.example/s3cret' };
const broker = { type: 'mqtt', url: 'mqtt://broker.example' };

function mistakesIn(notifications) {
  try {
    siteFrom(siteData(notifications));
    return '';
  } catch (error) {
    return error.message;
  }
}

describe('the notifications section', () => {
  it.each([
    [{}, 'starttls', 587],
    [{ port: 25 }, 'starttls', 25],
    [{ port: 465 }, 'tls', 465],
    [{ security: 'tls' }, 'tls', 465],
    [{ host: 'localhost' }, 'none', 25],
  ])('takes a mail server with %j to mean %s on port %i', (keys, security, port) => {
    const { channels } = siteFrom(
      siteData({ channels: { one: { ...mail, ...keys } } }),
    ).notifications;
    expect(channels.get('one')).toMatchObject({ security, port });
  });

  it('looks for a caFile beside the site file', () => {
    const text = siteYaml(siteData({ channels: { one: { ...hook, caFile: 'ca.pem' } } }));
    const { channels } = parseSite(text, '/etc/heatwarden/site.yaml').notifications;
    expect(channels.get('one').caFile).toBe('/etc/heatwarden/ca.pem');
  });

  it.each([
    [{ type: 'e-mail' }, 'type: unknown value "e-mail". Did you mean "email"?'],
    [{ ...mail, to: undefined }, 'to: is missing'],
    [{ ...mail, to: [] }, 'to: must not be an empty list'],
    [{ ...mail, to: 'a@b.example, c@d.example' }, 'is not one e-mail address'],
    [{ ...mail, from: 'a@b.example\nBcc: c@d.example' }, 'is not one e-mail address'],
    [{ ...mail, host: 'smtp.example:587' }, 'host: must be a host name alone'],
    [{ ...mail, password: 's3cret' }, 'password: needs a username'],
    [{ ...hook, url: 'hooks.example/s3cret' }, 'url: must be an address that starts with https://'],
    [{ ...hook, headers: { Token: 's3cret\nMore: 1' } }, 'headers.Token: may hold only ASCII'],
    [{ ...hook, headers: { 'Content-Length': 5 } }, 'cannot be set as a header'],
    [{ ...hook, groupFor: '1 min' }, 'groupFor: has no effect'],
    [{ ...broker, url: 'mqtt://box:s3cret@broker.example' }, 'url: must not hold a login'],
    [{ ...broker, prefix: 'heat/#' }, 'prefix: must be a topic'],
  ])('refuses the channel %j', (one, expected) => {
    const mistakes = mistakesIn({ channels: { one } });
    expect(mistakes).toMatch(/^site.yaml:\d+:\d+: notifications.channels.one/);
    expect(mistakes).toContain(expected);
    expect(mistakes).not.toContain('s3cret');
  });

  it.each([
    [{ channels: 'dutty' }, 'unknown channel "dutty". Did you mean "duty"?'],
    [{ circuits: ['pipes'] }, 'Did you mean "pipe"?'],
    [{ kinds: 'ground fault' }, 'Did you mean "ground-fault"?'],
    [{ days: 'weekdays' }, 'must be a day such as sat'],
    [{ hours: '7am-4pm' }, 'must be 24-hour times'],
    [{ hours: '07:00-24:30' }, 'must be 24-hour times'],
    [{ hours: '07:00-07:00' }, 'starts when it ends'],
    [{ escalate: { channels: 'duty' } }, 'after: is missing'],
  ])('refuses a route with %j', (keys, expected) => {
    const routes = [{ channels: 'duty', ...keys }];
    expect(mistakesIn({ channels: { duty: hook }, routes })).toContain(expected);
  });

  it.each([hook.url, { url: hook.url }])('hides every secret from the site editor', (heartbeat) => {
    const channels = {
      hook: { ...hook, secret: 's3cret', headers: { 'X-Key': 's3cret' } },
      mail: { ...mail, username: 'box', password: 's3cret' },
    };
    expect(mistakesIn({ channels, heartbeat })).toBe('');
    expect(maskSecrets(siteYaml(siteData({ channels, heartbeat })))).not.toContain('s3cret');
  });
});
