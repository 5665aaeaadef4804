import type { NodeAPI } from 'node-red';
import type { Poll } from '../../src/readings/poll.js';
import { plural } from '../../src/units/plural.js';
import { onClose, registerSiteNode, statusOf } from '../support/node.js';

const LONGEST_STATUS = 19;

function statusFor({ buses, devices, samples }: Poll): ['red' | 'yellow' | 'green', string] {
  const links = buses.concat(devices);
  const [first, ...others] = links.filter((link) => link.online === false);
  if (first) {
    const named = `${first.id} offline`;
    const fits = others.length === 0 && named.length <= LONGEST_STATUS;
    return ['red', fits ? named : `${others.length + 1} offline`];
  }
  if (links.length === 0) return ['yellow', 'no points to read'];
  if (links.some((link) => link.online === null)) return ['yellow', 'connecting'];
  return ['green', plural(samples.length, 'circuit')];
}

export default function register(RED: NodeAPI): void {
  registerSiteNode(RED, 'heatwarden-read', (node, running) => {
    const showStatus = statusOf(node);
    const passOn = (poll: Poll): void => {
      // Sent one by one: Node-RED would deep-copy the poll for the second output of a single send.
      node.send([{ topic: 'poll', payload: poll }, null]);
      node.send([null, { topic: 'poll', payload: poll }]);
      showStatus(...statusFor(poll));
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
