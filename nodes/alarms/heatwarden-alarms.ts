import type { NodeAPI } from 'node-red';
import type { AlarmEvent } from '../../src/alarms/alarm.js';
import type { AssessmentBatch } from '../../src/readings/conditions.js';
import { onClose, onInput, registerSiteNode, requireTimedList, statusOf } from '../support/node.js';

export default function register(RED: NodeAPI): void {
  registerSiteNode(RED, 'heatwarden-alarms', (node, running) => {
    const showStatus = statusOf(node);
    const showCount = (): void => {
      const active = running.service.alarms.list().filter((alarm) => alarm.active).length;
      showStatus(active > 0 ? 'red' : 'green', `${active} active`);
    };
    const passOn = (event: AlarmEvent): void => {
      node.send({ topic: event.event, payload: structuredClone(event) });
    };

    onInput(node, (message) => {
      requireTimedList(message.payload, 'assessments', 'assessments from the diagnose node');
      const batch = message.payload as AssessmentBatch;
      running.service.alarms.process(batch);
      if (batch.source === 'diagnosis') running.service.watchdog.passed('alarms');
    });

    showCount();
    running.events.on('alarm', passOn).on('alarmsChanged', showCount);
    onClose(node, () => running.events.off('alarm', passOn).off('alarmsChanged', showCount));
  });
}
