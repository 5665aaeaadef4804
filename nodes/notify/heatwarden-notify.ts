import type { NodeAPI } from 'node-red';
import type { AlarmEvent } from '../../src/alarms/alarm.js';
import { onInput, registerSiteNode } from '../support/node.js';

export default function register(RED: NodeAPI): void {
  registerSiteNode(RED, 'heatwarden-notify', (node, running) => {
    onInput(node, (message) => running.service.notifier.accept(message.payload as AlarmEvent));
  });
}
