import type { NodeAPI } from 'node-red';
import type { Poll } from '../../src/readings/poll.js';
import { counted, onClose, registerSiteNode, statusOf } from '../support/node.js';

export default function register(RED: NodeAPI): void {
  registerSiteNode(RED, 'heatwarden-read', (node, running) => {
    const showStatus = statusOf(node);
    const passOn = (poll: Poll): void => {
      // Sent one by one: Node-RED would deep-copy the poll for the second output of a single send.
      node.send([{ topic: 'poll', payload: poll }, null]);
      node.send([null, { topic: 'poll', payload: poll }]);
      const offline = [...poll.buses, ...poll.devices].filter((link) => link.online === false);
      if (offline.length > 0) showStatus('red', `${offline.length} offline`);
      else showStatus('green', counted(poll.samples.length, 'circuit'));
    };

    showStatus('yellow', 'connecting');
    running.events.on('poll', passOn);
    const stopPolling = running.keepPolling();
    onClose(node, () => {
      running.events.off('poll', passOn);
      return stopPolling();
    });
  });
}
