import { describe, expect, it } from 'vitest';
import { chatFormats } from '../../src/notify/chat.js';
import { html, MAIL_ROOM, plainText } from '../../src/notify/layout.js';
import { letterOf } from '../../src/notify/wording.js';
import { exampleSiteData } from '../support/site.js';
import { eventOf, originOf } from './rig.js';

const letter = (contents, origin = originOf()) => letterOf({ id: 'message', contents }, origin);
const text = (...given) => plainText(letter(...given), MAIL_ROOM);

const evidence = {
  quantity: 'temperature',
  unit: '°C',
  measured: 2,
  limit: 5,
  timeToFreeze: { min: 3, max: 5.2 },
};

describe('a message', () => {
  it('says where, what, the evidence, the time left and what to do', () => {
    const data = exampleSiteData();
    data.circuits.pipe.location = 'North ramp';
    const contents = [eventOf({ evidence })];
    expect(letter(contents).subject).toBe('[Depot] HIGH: Circuit failed – Loading bay water');
    expect(text(contents, originOf(data)).split('\n')).toEqual([
      'No current flows.',
      'Where: Loading bay water (circuit pipe), North ramp, Depot',
      'Evidence: Temperature measured 2 °C, limit 5 °C',
      'Time left: 3 h at worst, until the water freezes. Act before Thu 15 Jan, 06:04 GMT+1.',
      'What to do: Check the breaker.',
      'Raised: Thu 15 Jan, 03:04 GMT+1',
      'https://heat.depot.example/#/circuits/pipe',
    ]);
  });

  it("uses the site's units and time zone", () => {
    const data = exampleSiteData();
    Object.assign(data.site, { units: 'us', timezone: 'America/Chicago' });
    const written = text([eventOf({ evidence })], originOf(data));
    expect(written).toContain('measured 35.6 °F, limit 41 °F');
    expect(written).toContain('Raised: Wed, Jan 14, 8:04 PM CST');
  });

  it.each([
    [{ min: 0, max: 1 }, 'The water may already be freezing.'],
    [{ min: 0.5, max: 0.5 }, '30 min at worst'],
    [{ min: 2.6, max: 168 }, '2.6 h at worst'],
  ])('words the time left of %j', (timeToFreeze, expected) => {
    expect(text([eventOf({ evidence: { timeToFreeze } })])).toContain(expected);
  });

  it('tells only of the end of an alarm that came and went before it was sent', () => {
    const cleared = eventOf({}, { event: 'cleared', time: '2026-01-15T02:49:00Z' });
    const contents = [eventOf(), cleared];
    expect(letter(contents).subject).toBe('[Depot] Cleared: Circuit failed – Loading bay water');
    expect(text(contents)).toContain('The fault is gone after 45 min.');
    expect(text(contents)).not.toContain('What to do');
  });

  it('does not call an alarm cleared that was only taken out of the site file', () => {
    const contents = [eventOf({}, { event: 'cleared', reason: 'removed' })];
    expect(letter(contents).subject).toContain('No longer watched');
    expect(text(contents)).toContain('The fault may still be there.');
  });

  it('does not call an alarm cleared that another has replaced', () => {
    const replaced = eventOf({ id: 'earlier' }, { event: 'cleared', reason: 'replaced' });
    expect(letter([replaced]).subject).toContain('Replaced');
    expect(text([replaced])).toContain('The fault is still there.');
    expect(letter([eventOf(), replaced]).subject).toContain('1 alarm, 1 replaced.');
  });

  it('says who acknowledged it', () => {
    const acknowledgement = { by: 'operator', comment: 'On my way' };
    expect(text([eventOf({ acknowledgement }, { event: 'acknowledged' })])).toMatch(
      /^Acknowledged by operator .* still there.\nComment: On my way/,
    );
  });
});

describe("users' text", () => {
  const subjectName = 'Køl <b>A&B</b> <!channel> [x](y)\r\nBcc: other';
  const marked = letter([eventOf({ subjectName })]);
  const heading = 'HIGH: Circuit failed – Køl <b>A&B</b> <!channel> [x](y) Bcc: other';

  it('stays text in HTML', () => {
    expect(html(marked, MAIL_ROOM)).toContain('Køl &#60;b&#62;A&#38;B&#60;/b&#62;');
    expect(html(marked, MAIL_ROOM)).not.toContain('<b>');
  });

  it('stays text in Slack', () => {
    const { text: fallback, blocks } = JSON.parse(chatFormats.slack(marked).body);
    expect(fallback).toContain('&lt;!channel&gt;');
    const withMarkup = blocks.filter((block) => block.text.type !== 'plain_text');
    expect(withMarkup.map((block) => block.text.text)).toEqual([
      '<https://heat.depot.example/#/circuits/pipe|Open in Heatwarden>',
    ]);
  });

  it('stays text in Teams', () => {
    const { body } = JSON.parse(chatFormats.teams(marked).body).attachments[0].content;
    expect(new Set(body.map(({ type }) => type))).toEqual(new Set(['RichTextBlock', 'ActionSet']));
    expect(body[0].inlines).toMatchObject([{ type: 'TextRun', text: heading }]);
  });

  it("stays text in ntfy's headers", () => {
    const { title, priority, click } = chatFormats.ntfy(marked).headers;
    const [, base64] = /^=\?UTF-8\?B\?([\w+/=]+)\?=$/.exec(title);
    expect(Buffer.from(base64, 'base64').toString()).toBe(`[Depot] ${heading}`);
    expect([priority, click]).toEqual(['4', 'https://heat.depot.example/#/circuits/pipe']);
  });
});

describe('a flood', () => {
  const flood = letter(
    Array.from({ length: 1000 }, (_, index) =>
      eventOf({
        id: `alarm-${index}`,
        subjectName: 'ø'.repeat(200),
        priority: index === 999 ? 'critical' : 'low',
      }),
    ),
  );

  it('leads with the most urgent alarm, and counts those that it leaves out', () => {
    expect(flood.subject).toMatch(/^\[Depot\] 1000 alarms. CRITICAL/);
    expect(plainText(flood, MAIL_ROOM)).toMatch(/^CRITICAL.*and 480 more: see the dashboard.$/s);
  });

  it('is cut by bytes for Teams, and still counts every alarm', () => {
    const wordy = { subjectName: '管'.repeat(200), message: '凍'.repeat(3000) };
    const events = Array.from({ length: 40 }, (_, index) => eventOf({ ...wordy, id: `a${index}` }));
    const { body } = chatFormats.teams(letter(events));
    expect(Buffer.byteLength(body)).toBeLessThanOrEqual(28_672);
    const named = JSON.stringify(JSON.parse(body).attachments).match(/Circuit failed/g).length;
    expect(body).toContain(`and ${40 - named} more`);
    expect(body).toContain('凍'.repeat(2000));
  });

  it('fits what each chat service takes', () => {
    const { blocks } = JSON.parse(chatFormats.slack(flood).body);
    expect(blocks.length).toBeLessThanOrEqual(50);
    for (const { type, text: content } of blocks) {
      expect(content.text.length).toBeLessThanOrEqual(type === 'header' ? 150 : 3000);
    }
    expect(Buffer.byteLength(chatFormats.teams(flood).body)).toBeLessThan(28_000);
    expect(Buffer.byteLength(chatFormats.ntfy(flood).body)).toBeLessThan(4096);
  });
});
