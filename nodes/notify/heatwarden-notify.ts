import type { NodeAPI } from 'node-red';
import { readEvent } from '../../src/notify/event-schema.js';
import { SECOND_MS } from '../../src/time/durations.js';
import { onClose, onInput, registerSiteNode, statusOf } from '../support/node.js';

export default function register(RED: NodeAPI): void {
  registerSiteNode(RED, 'heatwarden-notify', (node, running) => {
    const showStatus = statusOf(node);
    const showChannels = (): void => {
      const { channels } = running.service.notifier.view();
      const failing = channels.filter(({ state }) => state === 'failing').length;
      const waiting = channels.reduce((sum, { pending }) => sum + pending, 0);
      if (channels.length === 0) showStatus('grey', 'no channels');
      else if (failing > 0) showStatus('red', `${failing} failing`);
      else if (waiting > 0) showStatus('yellow', `${waiting} waiting`);
      else showStatus('green', 'nothing waiting');
    };

    onInput(node, (message) => running.service.notifier.accept(readEvent(message.payload)));

    showChannels();
    onClose(node, running.service.context.clock.every(SECOND_MS, showChannels));
  });
}
