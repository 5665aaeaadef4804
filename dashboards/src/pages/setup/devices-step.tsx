import type { VNode } from 'preact';
import { idsAt } from '../../site-edit/settings.js';
import type { Step } from './step.js';

function View(): VNode {
  return <a href="#/system/site-file">Open the site file</a>;
}

export const devicesStep: Step = {
  id: 'devices',
  label: 'Devices',
  purpose: 'Find the meters and modules that answer.',
  useIsDone: (settings) => idsAt(settings, ['devices']).length > 0,
  View,
};
