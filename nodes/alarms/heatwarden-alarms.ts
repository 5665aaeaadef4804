import type { NodeAPI } from 'node-red';
import { isStanding, needsAttention, type AlarmEvent } from '../../src/alarms/alarm.js';
import { readFlowBatch } from '../../src/alarms/flow-input.js';
import { isWired, type WiredNode } from '../../src/service/flow/wiring.js';
import { onClose, onInput, registerSiteNode, statusOf } from '../support/node.js';

export default function register(RED: NodeAPI): void {
  registerSiteNode(RED, 'heatwarden-alarms', (node, running) => {
    const showStatus = statusOf(node);
    const showCount = (): void => {
      const standing = running.service.alarms.list().filter(isStanding);
      const waiting = standing.filter(needsAttention).length;
      if (waiting > 0) showStatus('red', `${waiting} unacknowledged`);
      else if (standing.length > 0) showStatus('yellow', `${standing.length} acknowledged`);
      else showStatus('green', 'no alarms');
    };
    const passOn = (event: AlarmEvent): void => {
      node.send({ topic: event.event, payload: structuredClone(event) });
    };
    // Months can pass without an event, so a cut wire must be found without one.
    const checkWires = ({ config }: { config: { flows: WiredNode[] } }): void => {
      running.flow.eventsReachNotify = isWired(config.flows, node.type, 'heatwarden-notify');
    };

    onInput(node, (message) => {
      const { alarms, watchdog, context } = running.service;
      const batch = readFlowBatch(message.payload, context.site, context.clock.now());
      alarms.process(batch);
      if (batch.source !== 'diagnosis') return;
      const subjects = batch.assessments.map(({ subject }) => subject);
      watchdog.passed('alarms', batch, subjects);
    });

    showCount();
    running.events.on('alarm', passOn).on('alarmsChanged', showCount);
    RED.events.on('flows:started', checkWires);
    onClose(node, () => {
      running.events.off('alarm', passOn).off('alarmsChanged', showCount);
      RED.events.off('flows:started', checkWires);
      running.flow.eventsReachNotify = undefined;
    });
  });
}
