// The commissioning record: what was proven, what is installed, and room to sign.
import { applicationOf } from '../applications/index.js';
import { describeCables } from '../design/describe-cables.js';
import { endpointOf } from '../devices/model.js';
import {
  channelNames,
  type Check,
  type CircuitChecklist,
  type Commissioning,
} from '../maintenance/commissioning.js';
import type { Inspection } from '../maintenance/model.js';
import { megohms } from '../maintenance/words.js';
import { roles } from '../readings/roles.js';
import type { Circuit, Site } from '../site/model.js';
import { documentOf, table, type Block, type ReportContent, type TableCell } from './document.js';
import { MOST_CIRCUIT_PAGES } from './pre-season.js';
import { NONE } from './wording.js';

export interface RecordFacts {
  site: Site;
  madeAt: string;
  madeBy: string;
  result: Commissioning;
  /** By circuit: its latest. */
  inspections: ReadonlyMap<string, Inspection | undefined>;
}

const stateWords: Record<Check['state'], string> = {
  passed: 'Yes',
  open: 'Not shown',
  failed: 'No',
};

function checkCell({ state, detail }: Check): TableCell {
  return { text: stateWords[state], strong: state !== 'passed', note: detail };
}

function channelsOf(circuit: Circuit): string {
  const bound = roles.filter((role) => circuit.points[role]);
  return bound.map((role) => channelNames(circuit, role)).join(', ');
}

function installedRow(circuit: Circuit, { site, inspections }: RecordFacts): TableCell[] {
  const { name, location, panel, drawing, design } = circuit;
  const inspection = inspections.get(circuit.id);
  return [
    { text: name, strong: true, note: location },
    { text: applicationOf(design).label, note: describeCables(design, site.units) },
    { text: panel ?? NONE, note: drawing },
    channelsOf(circuit) || 'None',
    inspection
      ? {
          text: megohms(inspection.insulationResistance, inspection.insulationBound),
          note: inspection.date,
        }
      : 'Not tested',
  ];
}

function deviceRows({ devices, buses }: Site): TableCell[][] {
  return [...devices.values()].slice(0, MOST_CIRCUIT_PAGES).map(({ id, profile, bus, unit }) => {
    const connection = buses.get(bus);
    return [
      id,
      profile ?? 'Its own points',
      { text: bus, note: connection && endpointOf(connection) },
      String(unit),
    ];
  });
}

function csvRows({ site, result }: RecordFacts): ReportContent['rows'] {
  const titles = ['Read', 'Seen heating', 'Alarm reached someone'];
  const row = ({ id, name, proven, read, heating, told }: CircuitChecklist): string[] => {
    const circuit = site.circuits.get(id);
    const checks = [read, heating, told].flatMap(({ state, detail }) => [state, detail]);
    return [id, name, proven ? 'yes' : 'no', ...checks, circuit ? channelsOf(circuit) : ''];
  };
  return [
    [
      'Circuit',
      'Name',
      'Proven',
      ...titles.flatMap((title) => [title, `${title}: evidence`]),
      'Channels',
    ],
    ...result.circuits.map(row),
  ];
}

export function commissioningRecord(facts: RecordFacts): ReportContent {
  const { site, madeAt, madeBy, result } = facts;
  const { counts, summary } = result;
  const shown = result.circuits
    .toSorted((a, b) => Number(a.proven) - Number(b.proven))
    .slice(0, MOST_CIRCUIT_PAGES);
  const cut = `Only ${shown.length} circuits are listed. The CSV form has all ${counts.circuits}.`;
  const tile = (count: number, label: string): { value: string; label: string } => ({
    value: `${count} of ${counts.circuits}`,
    label,
  });
  const blocks: Block[] = [
    { type: 'section', text: 'Is every circuit watched?' },
    { type: 'answer', text: summary },
    {
      type: 'tiles',
      tiles: [
        tile(counts.read, 'Read'),
        tile(counts.heating, 'Seen heating'),
        tile(counts.told, 'An alarm reached someone'),
      ],
    },
    {
      type: 'note',
      text: `A circuit is proven when all its inputs gave good readings as this record was made, its meter has shown it heating, and a person has answered an alarm or a test alarm about it. Nothing here was ticked by hand. This record does not replace the electrical tests of the installation. Made by ${madeBy}.`,
    },
    { type: 'heading', text: 'Checklist, with what is unproven first' },
    ...(shown.length < counts.circuits ? [{ type: 'text', text: cut } as const] : []),
    table(
      [
        ['Circuit', 22],
        ['Read', 20],
        ['Seen heating', 28],
        ['An alarm reached someone', 30],
      ],
      shown.map(({ id, name, read, heating, told }) => [
        { text: name, strong: true, note: id === name ? undefined : id },
        ...[read, heating, told].map(checkCell),
      ]),
    ),
    { type: 'heading', text: 'What is installed' },
    table(
      [
        ['Circuit', 22],
        ['Application and cable', 24],
        ['Panel and drawing', 16],
        ['Channels', 25],
        ['Insulation', 13],
      ],
      shown
        .flatMap(({ id }) => site.circuits.get(id) ?? [])
        .map((circuit) => installedRow(circuit, facts)),
    ),
    { type: 'heading', text: 'Devices' },
    table(
      [
        ['Device', 30],
        ['Profile', 30],
        ['Connection', 32],
        ['Unit', 8, 'right'],
      ],
      deviceRows(site),
    ),
    {
      type: 'form',
      title: 'Hand-over',
      boxes: [],
      blanks: [],
      signature: ['Commissioned by', 'Accepted by', 'Date'],
    },
  ];
  const document = documentOf({ site, madeAt, chosen: undefined }, 'Commissioning record', blocks);
  return { document, rows: csvRows(facts), summary };
}
