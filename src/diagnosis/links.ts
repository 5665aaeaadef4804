// One alarm for a dead gateway or device, naming the circuits that it blinds.
import { endpointOf } from '../devices/model.js';
import { bindings } from '../devices/usage.js';
import type { AlarmKind, Assessment, Condition } from '../readings/conditions.js';
import type { LinkState, Poll } from '../readings/poll.js';
import type { Site } from '../site/model.js';
import { nameList } from './wording.js';

type LinkKind = Extract<AlarmKind, 'bus-offline' | 'device-offline'>;

interface Link {
  online: Assessment;
  offline: (reason: string | undefined) => Condition;
}

const advice: Record<LinkKind, string> = {
  'bus-offline':
    "Check the gateway's power and its network or serial cable. Until it is back, check these circuits by hand in cold weather.",
  'device-offline':
    "Check the device's power, its bus wiring and its unit number. If it is fed from the heating supply, check that breaker first.",
};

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
      const what = `The bus ${bus.id} (${endpointOf(bus)}) cannot be reached`;
      this.buses.set(bus.id, this.link('bus-offline', bus.id, what, onBus.get(bus.id)));
    }
    for (const { id, unit, bus } of site.devices.values()) {
      const what = `The device ${id} (unit ${unit} on ${bus}) does not answer`;
      this.devices.set(id, this.link('device-offline', id, what, onDevice.get(id)));
    }
  }

  /** Adds to `assessments`. A device behind a dead bus is unknown, so it raises nothing itself. */
  assess(poll: Poll, assessments: Assessment[]): void {
    for (const state of poll.buses) add(assessments, state, this.buses.get(state.id));
    for (const state of poll.devices) add(assessments, state, this.devices.get(state.id));
  }

  private link(kind: LinkKind, subject: string, what: string, blinded = new Set<string>()): Link {
    const circuits = [...blinded];
    const names = nameList(circuits.map((id) => this.site.circuits.get(id)?.name ?? id));
    const effect = circuits.length > 0 ? ` Readings are missing for ${names}.` : '';
    return {
      online: { subject, present: [], absent: [kind] },
      offline: (reason) => ({
        kind,
        message: `${what}${reason ? `: ${reason.replace(/\.$/, '')}` : ''}.${effect}`,
        advice: advice[kind],
        evidence: { circuits },
      }),
    };
  }
}

function add(assessments: Assessment[], state: LinkState, link: Link | undefined): void {
  if (!link || state.online === null) return;
  if (state.online) assessments.push(link.online);
  else assessments.push({ subject: state.id, present: [link.offline(state.reason)], absent: [] });
}
