// One alarm for a dead gateway or device, naming the circuits that it blinds.
import { endpointOf } from '../devices/model.js';
import { bindings } from '../devices/usage.js';
import type { Facts } from '../findings/finding.js';
import { inWords } from '../findings/words/index.js';
import type { Assessment, Condition } from '../readings/conditions.js';
import type { LinkState, Poll } from '../readings/poll.js';
import type { Site } from '../site/model.js';

interface Link {
  online: Assessment;
  offline: (reason: string | undefined) => Condition;
}

type Silence = (details: { reason?: string; blinds: string[] }) => Facts;

export class LinkWatch {
  private readonly buses = new Map<string, Link>();
  private readonly devices = new Map<string, Link>();

  constructor(private readonly site: Site) {
    const onBus = new Map([...site.buses.keys()].map((id) => [id, new Set<string>()]));
    const onDevice = new Map([...site.devices.keys()].map((id) => [id, new Set<string>()]));
    for (const circuit of site.circuits.values()) {
      for (const [, { device }] of bindings(circuit.points)) {
        onDevice.get(device)?.add(circuit.id);
        onBus.get(site.devices.get(device)?.bus ?? '')?.add(circuit.id);
      }
    }
    for (const bus of site.buses.values()) {
      const endpoint = endpointOf(bus);
      const silence: Silence = (rest) => ({ about: 'silent-bus', bus: bus.id, endpoint, ...rest });
      this.buses.set(bus.id, this.link('bus-offline', bus.id, silence, onBus.get(bus.id)));
    }
    for (const { id: device, unit, bus } of site.devices.values()) {
      const silence: Silence = (rest) => ({ about: 'silent-device', device, unit, bus, ...rest });
      this.devices.set(device, this.link('device-offline', device, silence, onDevice.get(device)));
    }
  }

  /** Adds to `assessments`. A device behind a dead bus is unknown, so it raises nothing itself. */
  assess(poll: Poll, assessments: Assessment[]): void {
    for (const state of poll.buses) add(assessments, state, this.buses.get(state.id));
    for (const state of poll.devices) add(assessments, state, this.devices.get(state.id));
  }

  private link(
    kind: 'bus-offline' | 'device-offline',
    subject: string,
    silence: Silence,
    blinded = new Set<string>(),
  ): Link {
    const circuits = [...blinded];
    const blinds = circuits.map((id) => this.site.circuits.get(id)?.name ?? id);
    return {
      online: { subject, present: [], absent: [kind] },
      offline: (reason) =>
        inWords({ kind, evidence: { circuits }, facts: silence({ reason, blinds }) }, this.site),
    };
  }
}

function add(assessments: Assessment[], state: LinkState, link: Link | undefined): void {
  if (!link || state.online === null) return;
  if (state.online) assessments.push(link.online);
  else assessments.push({ subject: state.id, present: [link.offline(state.reason)], absent: [] });
}
