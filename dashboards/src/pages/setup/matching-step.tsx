import type { VNode } from 'preact';
import { idsAt } from '../../site-edit/settings.js';
import type { Step } from './step.js';

function View(): VNode {
  return <a href="#/system/site-file">Open the site file</a>;
}

export const matchingStep: Step = {
  id: 'matching',
  label: 'Matching',
  purpose: 'Say which channel measures which circuit.',
  useIsDone: (settings) => idsAt(settings, ['circuits']).length > 0,
  View,
};
