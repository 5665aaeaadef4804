import type { Node, NodeAPI, NodeMessage } from 'node-red';
import { PlainLoop, plainPlan, type PlainDecision } from '../../src/control/plain-loop.js';
import { errorMessage } from '../../src/input/problems.js';
import type { Poll } from '../../src/readings/poll.js';
import type { RunningSite } from '../../src/service/running-site.js';
import { systemClock } from '../../src/time/clock.js';
import { SECOND_MS } from '../../src/time/durations.js';
import {
  onClose,
  onInput,
  requireTimedList,
  siteOf,
  statusOf,
  type SiteNodeDef,
} from '../support/node.js';

const MOST_TOPICS = 1000;

interface Topic {
  loop: PlainLoop;
  sent?: PlainDecision;
}

function controlSite(node: Node, running: RunningSite): void {
  const showStatus = statusOf(node);
  onInput(node, (message, send) => {
    requireTimedList(message.payload, 'samples', 'a poll from the read node');
    const { control } = running.service;
    send({ ...message, topic: 'commands', payload: control.decide(message.payload as Poll) });
    const { switched, on } = control.counts();
    if (switched === 0) showStatus('grey', 'watching only');
    else showStatus('green', `${on} of ${switched} on`);
  });
}

function controlPlainValues(node: Node, form: Record<string, unknown>): void {
  const plan = plainPlan(form);
  const topics = new Map<string | undefined, Topic>();
  const showStatus = statusOf(node);
  const answer = (topic: Topic, decision: PlainDecision, message: NodeMessage): NodeMessage => {
    const { on, reason } = decision;
    const isFault = ['tripped', 'sensor-lost', 'high-limit'].includes(reason);
    topic.sent = decision;
    showStatus(isFault ? 'red' : 'green', `${on ? 'on' : 'off'}: ${reason}`);
    return { ...message, payload: on, reason, explanation: decision.message };
  };

  onInput(node, (message, send) => {
    const topic = topics.get(message.topic) ?? { loop: new PlainLoop(plan) };
    if (!topics.has(message.topic) && topics.size >= MOST_TOPICS) {
      throw new Error(`One node controls at most ${MOST_TOPICS} topics`);
    }
    const now = systemClock.now();
    const decision = message.reset ? topic.loop.reset(now) : topic.loop.take(message.payload, now);
    topics.set(message.topic, topic);
    if (decision) send(answer(topic, decision, message));
  });

  // Minimum times end, and sensors fall silent, between messages.
  const stopTicking = systemClock.every(SECOND_MS, () => {
    for (const [name, topic] of topics) {
      const decision = topic.loop.step(systemClock.now());
      const isNews = decision?.on !== topic.sent?.on || decision?.reason !== topic.sent?.reason;
      if (decision && isNews) node.send(answer(topic, decision, { topic: name }));
    }
  });
  onClose(node, stopTicking);
  showStatus('grey', 'no reading yet');
}

export default function register(RED: NodeAPI): void {
  RED.nodes.registerType('heatwarden-control', function (this: Node, config: SiteNodeDef) {
    RED.nodes.createNode(this, config);
    try {
      const running = siteOf(RED, config);
      if (running) controlSite(this, running);
      else if (config.site) throw new Error("This node's site file could not be loaded");
      else controlPlainValues(this, { ...config });
    } catch (error) {
      statusOf(this)('red', config.site ? 'no site' : 'bad settings');
      this.error(errorMessage(error));
      onInput(this, () => {
        throw error;
      });
    }
  });
}
