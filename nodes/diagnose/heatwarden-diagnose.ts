import type { NodeAPI } from 'node-red';
import type { Poll } from '../../src/readings/poll.js';
import { plural } from '../../src/units/plural.js';
import { onInput, registerSiteNode, requireTimedList, statusOf } from '../support/node.js';

export default function register(RED: NodeAPI): void {
  registerSiteNode(RED, 'heatwarden-diagnose', (node, running) => {
    const showStatus = statusOf(node);
    onInput(node, (message, send) => {
      requireTimedList(message.payload, 'samples', 'a poll from the read node');
      const { poll, batch } = running.service.diagnosis.diagnose(message.payload as Poll);
      running.service.watchdog.passedSamples('diagnose', poll);
      send([{ ...message, topic: 'assessments', payload: batch }, null]);
      send([null, { ...message, topic: 'diagnosed', payload: poll }]);

      const faults = batch.assessments.reduce((sum, { present }) => sum + present.length, 0);
      showStatus(faults > 0 ? 'yellow' : 'green', plural(faults, 'condition'));
    });
  });
}
