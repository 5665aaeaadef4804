// A letter in the forms that chat services take. Users' text goes only where no markup is read.
import type { Call } from './http.js';
import { factLines, fit, plainText, type Room } from './layout.js';
import { shorten, type Letter, type Passage, type Tone } from './wording.js';

export interface Post extends Pick<Call, 'causeIn'> {
  headers: Record<string, string>;
  body: string;
}

const ROOM: Room = { full: 5, headings: 20 };
/** Slack takes 3,000 characters in a block. */
const LONGEST_BLOCK = 2900;
/** Teams takes 28,672 bytes, of which its own wrapping of the card needs some. */
const MOST_TEAMS_BYTES = 27_000;
/** ntfy turns a longer message into an attachment. */
const MOST_NTFY_BYTES = 4000;

export function jsonPost(body: string): Post {
  return { headers: { 'content-type': 'application/json' }, body };
}

function details(passage: Passage): string {
  return shorten([passage.body, ...factLines(passage)].join('\n'), LONGEST_BLOCK);
}

function slack(letter: Letter): Post {
  const escaped = (text: string): string =>
    text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  const block = (type: string, text: string, most: number): object => ({
    type,
    text: { type: 'plain_text', text: shorten(escaped(text), most), emoji: false },
  });
  const linkBlock = (link: string): object => ({
    type: 'section',
    text: { type: 'mrkdwn', text: `<${escaped(link)}|Open in Heatwarden>`, verbatim: true },
  });
  const { full, rest } = fit(letter, ROOM);
  const blocks = full.flatMap((passage) => [
    block('header', passage.heading, 150),
    block('section', details(passage), LONGEST_BLOCK),
    ...(passage.link ? [linkBlock(passage.link)] : []),
  ]);
  if (rest.length > 0) blocks.push(block('section', rest.join('\n'), LONGEST_BLOCK));
  return jsonPost(JSON.stringify({ text: escaped(letter.subject), mrkdwn: false, blocks }));
}

function teamsCard(letter: Letter, room: Room): string {
  // A TextBlock would read Markdown; a TextRun does not.
  const line = (text: string, style: object = {}): object => ({
    type: 'RichTextBlock',
    inlines: [{ type: 'TextRun', text, ...style }],
  });
  const linkButton = (url: string): object => ({
    type: 'ActionSet',
    actions: [{ type: 'Action.OpenUrl', title: 'Open in Heatwarden', url }],
  });
  const { full, rest } = fit(letter, room);
  const passages = full.flatMap((passage) => [
    line(passage.heading, {
      weight: 'Bolder',
      size: 'Medium',
      color: passage.tone === 'calm' ? 'Default' : 'Attention',
    }),
    ...details(passage)
      .split(/\n+/)
      .map((text) => line(text)),
    ...(passage.link ? [linkButton(passage.link)] : []),
  ]);
  const body = [...passages, ...rest.map((text) => line(text))];
  const content = { type: 'AdaptiveCard', version: '1.2', body };
  const attachments = [{ contentType: 'application/vnd.microsoft.card.adaptive', content }];
  return JSON.stringify({ type: 'message', summary: letter.subject, attachments });
}

/** A workflow that is off answers 400, as if this one message were at fault. */
function teamsCause(body: string): string | undefined {
  if (!body.includes('WorkflowTriggerIsNotEnabled')) return undefined;
  return 'The workflow is turned off, suspended or deleted. Turn it on under Workflows in Teams.';
}

/** A workflow accepts a card that is too large and then fails to post it, so less is told until it fits. */
function teams(letter: Letter): Post {
  const room = { ...ROOM };
  let card = teamsCard(letter, room);
  while (Buffer.byteLength(card) > MOST_TEAMS_BYTES && room.full + room.headings > 0) {
    if (room.full > 1 || room.headings === 0) room.full--;
    else room.headings--;
    card = teamsCard(letter, room);
  }
  return { ...jsonPost(card), causeIn: teamsCause };
}

const ntfyPriorities: Record<Tone, string> = {
  critical: '5',
  high: '4',
  medium: '3',
  low: '2',
  calm: '2',
};

function ntfy(letter: Letter): Post {
  const text = plainText(letter, ROOM);
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(MOST_NTFY_BYTES));
  const link = letter.passages[0]?.link;
  return {
    headers: {
      'content-type': 'text/plain; charset=utf-8',
      title: `=?UTF-8?B?${Buffer.from(letter.subject).toString('base64')}?=`,
      priority: ntfyPriorities[letter.tone],
      ...(link && { click: link }),
    },
    body: shorten(text, read),
  };
}

export const chatFormats = { slack, teams, ntfy };
