import type { VNode } from 'preact';
import { idsAt } from '../../site-edit/settings.js';
import type { Step } from './step.js';

function View(): VNode {
  return <a href="#/system/site-file">Open the site file</a>;
}

export const messagesStep: Step = {
  id: 'messages',
  label: 'Who is told',
  purpose: 'Have alarms sent to a phone or a mailbox, and try it.',
  useIsDone: (settings) => idsAt(settings, ['notifications', 'channels']).length > 0,
  View,
};
