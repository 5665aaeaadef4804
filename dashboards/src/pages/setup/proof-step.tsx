import type { VNode } from 'preact';
import { idsAt } from '../../site-edit/settings.js';
import type { Step } from './step.js';

function View(): VNode {
  return <a href="#/system/site-file">Open the site file</a>;
}

export const proofStep: Step = {
  id: 'proof',
  label: 'Proof',
  purpose: 'See that each circuit is read, heats, and can raise an alarm.',
  useIsDone: (settings) => idsAt(settings, ['circuits']).length > 0,
  View,
};
