import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse, parseDocument, stringify } from 'yaml';
import { maskSecrets, unmaskSecrets } from '../../src/site/secrets.js';

const CHAT = `    chat:
      url: https://chat.example/hooks/T0KEN?a=1,2 # on call
      headers:
        X-Key: 'k3y'
`;
const MAIL = '    mail: { type: email, password: hunter2, to: a@b.example }\n';
const INFLUX = 'influx: { url: "http://influx:8086", password: pa55, token: ${TOKEN} }\n';
const fileOf = (...channels) => `${INFLUX}notifications:\n  channels:\n${channels.join('')}`;
const text = fileOf(CHAT, MAIL);
const SECRETS = /T0KEN|k3y|hunter2|pa55/;

const plainMasks = (masked) => masked.replace(/"<hidden \d+>"/g, 'MASK');
const maskOf = (key) => new RegExp(`${key}: ("<hidden \\d+>")`).exec(maskSecrets(text))[1];

describe('secrets in a site file', () => {
  it('are masked, while variables and other values stay', () => {
    expect(plainMasks(maskSecrets(text))).toBe(
      text.replace(/https:\S+|'k3y'|hunter2|pa55/g, 'MASK'),
    );
  });

  it('are masked in and after the sections of devices and circuits', () => {
    const sections = 'circuits:\n  a: { name: A }\n\ndevices:\n  b: { token: one }\ntoken: two\n';
    expect(plainMasks(maskSecrets(sections))).toBe(sections.replace(/one|two/g, 'MASK'));
  });

  it('are masked in a file that is not YAML any more', () => {
    for (const damage of ['a: "open\n', 'a: [\n', '\ta: b: c\n']) {
      expect(maskSecrets(damage + text)).not.toMatch(SECRETS);
    }
  });

  it('cannot be guessed from their masks without the salt', () => {
    expect(maskSecrets(text, 'one')).not.toBe(maskSecrets(text, 'another'));
  });

  it('come back as they were written, whatever they hold', () => {
    const secret = fc.string({ unit: fc.constantFrom(...'aø #:,{}"\'\\$&\n'), maxLength: 12 });
    const roundTrip = fc.property(secret, fc.boolean(), (rest, inBraces) => {
      const channels = { mail: { password: `zq${rest}zq`, headers: { Key: `zq${rest}` } } };
      const style = { collectionStyle: inBraces ? 'flow' : 'block' };
      const file = stringify({ notifications: { channels } }, style);
      // The library writes a few of these in a way that it cannot read.
      fc.pre(parseDocument(file).errors.length === 0);
      expect(maskSecrets(file)).not.toContain('zq');
      expect(unmaskSecrets(maskSecrets(file), file)).toBe(file);
    });
    fc.assert(roundTrip, { seed: 1, numRuns: 300 });
  });
});

describe('a mask', () => {
  it('keeps its secret when someone else has added a channel above', () => {
    const newer = fileOf('    first: { url: "https://other.example/0THER" }\n', CHAT, MAIL);
    expect(unmaskSecrets(`poll: 5 s\n${maskSecrets(text)}`, newer)).toBe(`poll: 5 s\n${text}`);
  });

  it('follows its channel to a new name', () => {
    const rename = (file) => file.replace('chat:', 'pager:');
    expect(unmaskSecrets(rename(maskSecrets(text)), text)).toBe(rename(text));
  });

  it('follows its key into braces', () => {
    const { notifications } = parse(maskSecrets(fileOf(CHAT).replace(INFLUX, '')));
    const edited = stringify({ notifications }, { collectionStyle: 'flow' });
    expect(parse(unmaskSecrets(edited, text)).notifications.channels.chat).toEqual({
      url: 'https://chat.example/hooks/T0KEN?a=1,2',
      headers: { 'X-Key': 'k3y' },
    });
  });

  it.each([
    ['removed', maskSecrets(text), fileOf(CHAT)],
    ['changed', maskSecrets(text), text.replace('hunter2', 'hunter3')],
    ['numbered by an earlier version', text.replace('hunter2', '"<hidden 2>"'), text],
  ])('is a mistake if its secret was %s', (_, edited, saved) => {
    expect(() => unmaskSecrets(edited, saved)).toThrow(
      /^8:\d+: notifications.channels.mail.password: this mask stands for no secret/,
    );
  });

  it.each([
    ['under another key', `site: { name: ${maskOf('password')} }\n`],
    ['copied to a second channel', `    copy: { password: ${maskOf('password')} }\n`],
    ['within a longer value', `token: Bearer ${maskOf('X-Key')}\n`],
    ['loose in a comment', `# it was ${maskOf('password')}\n`],
  ])('is a mistake %s', (_, line) => {
    expect(() => unmaskSecrets(maskSecrets(text) + line, text)).toThrow(
      /^9:.*a mask counts only as the whole value of the key that it came from/,
    );
  });
});

describe('a channel that is commented out', () => {
  it.each([
    ['at the margin', (line) => `# ${line}`],
    ['without a space', (line) => `#${line}`],
    ['at its indent', (line) => line.replace(/^ {4}/, '    # ')],
    ['line by line', (line) => line.replace(/\S/, '# $&')],
  ])('%s keeps its secrets hidden, and gets them back', (_, comment) => {
    const out = (file) => file.replace(/^ {4}.*/gm, comment);
    const saved = unmaskSecrets(out(maskSecrets(text)), text);
    expect(saved).toBe(out(text));
    expect(maskSecrets(saved)).toBe(out(maskSecrets(text)));
    expect(unmaskSecrets(maskSecrets(text), saved)).toBe(text);
  });

  it.each([
    'password: new # password: hunter2',
    'headers:\n  A: b\n  # X-Key: k3y',
    '# headers: { Authorization: Bearer ${A}k3y, X-Key: k3y }',
    '# password: >-\n#   hunter2',
    '# password: &shared hunter2',
    '# heartbeat: https://ping.example/T0KEN',
    'circuits:\n  a: { name: A }\n#   chat: { url: https://chat.example/T0KEN }',
  ])('hides the secret in %j', (lines) => {
    const file = `${lines}\n`;
    expect(maskSecrets(file)).not.toMatch(SECRETS);
    expect(unmaskSecrets(maskSecrets(file), file)).toBe(file);
  });

  it("leaves the starter's examples readable", () => {
    const starter = readFileSync(new URL('../../src/site/starter.yaml', import.meta.url), 'utf8');
    expect(maskSecrets(starter)).toBe(starter);
  });
});
