import type { NodeAPI, NodeMessage } from 'node-red';
import { z } from 'zod';
import type { CommandBatch } from '../../src/control/model.js';
import { switchState } from '../../src/control/plain-loop.js';
import { duration, identifier, isRecord } from '../../src/input/fields.js';
import { parseInput } from '../../src/input/validate.js';
import type { RunningSite } from '../../src/service/running-site.js';
import { DAY_MS, isoTime, MINUTE_MS, SECOND_MS } from '../../src/time/durations.js';
import {
  onClose,
  onInput,
  registerSiteNode,
  requireTimedList,
  statusOf,
  type SiteNodeDef,
} from '../support/node.js';

interface Config extends SiteNodeDef {
  circuit?: string;
  duration?: string;
}

const commandsSchema = z.object({
  commands: z.array(
    z.object({ circuit: z.string(), on: z.boolean(), reason: z.string().optional() }),
  ),
});

const plainSchema = z.object({
  topic: identifier,
  payload: z.preprocess((raw) => (raw === 'auto' ? null : raw), switchState.nullable()),
  duration: duration({ min: SECOND_MS, max: DAY_MS }).default(15 * MINUTE_MS),
});

function filled(field: string | undefined): string | undefined {
  return field?.trim() === '' ? undefined : field;
}

function takePlainCommand(running: RunningSite, config: Config, message: NodeMessage): NodeMessage {
  const { control, context } = running.service;
  const given = parseInput(plainSchema, {
    topic: filled(config.circuit) ?? message.topic,
    payload: message.payload,
    duration: message.duration ?? filled(config.duration),
  });
  const { topic: circuit, payload: on, duration: durationMs } = given;
  control.command(circuit, on, durationMs);
  const until = on === null ? null : isoTime(context.clock.now().timeMs + durationMs);
  return { ...message, payload: { circuit, on, until } };
}

export default function register(RED: NodeAPI): void {
  registerSiteNode(RED, 'heatwarden-write', (node, running, config) => {
    const showStatus = statusOf(node);
    const showFaults = (): void => {
      const { control, context } = running.service;
      const { switched, faulty } = control.counts();
      if (faulty > 0) showStatus('red', `${faulty} not switching`);
      else if (context.dryRun) showStatus('yellow', 'dry run');
      else showStatus(switched > 0 ? 'green' : 'grey', switched > 0 ? 'ready' : 'watching only');
    };

    onInput(node, async (message, send) => {
      const { payload } = message;
      if (isRecord(payload)) {
        requireTimedList(
          payload,
          'commands',
          'true, false, "auto", or commands from the control node',
        );
        const batch = { ...payload, ...parseInput(commandsSchema, payload) } as CommandBatch;
        const results = await running.service.control.write(batch);
        if (results.length > 0) send({ ...message, topic: 'written', payload: results });
      } else {
        send(takePlainCommand(running, config, message));
      }
      showFaults();
    });

    showFaults();
    // Writing needs open buses. Where circuits are switched, they stay open until the site itself
    // stops: it still has to feed the modules' watchdogs, and to set the outputs as it goes.
    const stopPolling = running.keepPolling();
    onClose(node, () => (running.service.control.counts().switched > 0 ? null : stopPolling()));
  });
}
