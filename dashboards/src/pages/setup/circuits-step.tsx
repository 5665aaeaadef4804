import type { VNode } from 'preact';
import { idsAt } from '../../site-edit/settings.js';
import type { Step } from './step.js';

function View(): VNode {
  return <a href="#/system/site-file">Open the site file</a>;
}

export const circuitsStep: Step = {
  id: 'circuits',
  label: 'Circuits',
  purpose: 'List the heating circuits. What you do not know can stay open.',
  useIsDone: (settings) => idsAt(settings, ['circuits']).length > 0,
  View,
};
