import type { VNode } from 'preact';
import { idsAt } from '../../site-edit/settings.js';
import type { Step } from './step.js';

function View(): VNode {
  return <a href="#/system/site-file">Open the site file</a>;
}

export const connectionStep: Step = {
  id: 'connection',
  label: 'Connection',
  purpose: 'Say how Heatwarden reaches the meters and modules in the panel.',
  useIsDone: (settings) => idsAt(settings, ['buses']).length > 0,
  View,
};
