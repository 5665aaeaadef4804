import type { Finding, Severity } from '../../design/index.js';
import type { Paperwork } from '../../design/load.js';
import type { DesignReport } from '../../site/design-report.js';
import type { UnitSystem } from '../../units/format.js';
import { plural } from '../../units/plural.js';
import { figures, findingLines } from './print.js';

interface Block {
  title: string;
  findings: readonly Finding[];
}

const loadDoubts: Partial<Record<Paperwork, string>> = {
  estimated: 'by an estimate',
  unverified: 'by an unverified rating',
  none: 'load to be learned',
};

function blocks({ circuits, zones, buses }: DesignReport, units: UnitSystem): Block[] {
  const titled = (name: string, known: string[]): string =>
    known.length > 0 ? `${name}: ${known.join(', ')}` : name;
  return [
    ...circuits.map(
      ({ id, application, heatLoss, expectedPower, expectedCurrent, paperwork, findings }) => {
        const known = figures(
          [
            ['heat loss', heatLoss, 'W/m'],
            ['power', expectedPower, 'W'],
            ['current', expectedCurrent, 'A'],
          ],
          units,
        );
        const doubt = loadDoubts[paperwork];
        return {
          title: titled(`${id} (${application})`, doubt ? [...known, doubt] : known),
          findings,
        };
      },
    ),
    ...zones.map(({ id, requiredOutput, installedOutput, findings }) => {
      const known = figures(
        [
          ['needs', requiredOutput, 'W/m²'],
          ['has', installedOutput, 'W/m²'],
        ],
        units,
      );
      return { title: titled(`${id} (zone)`, known), findings };
    }),
    ...buses
      .filter(({ findings }) => findings.length > 0)
      .map(({ id, findings }) => ({ title: `${id} (bus)`, findings })),
  ];
}

export function checkText(report: DesignReport, units: UnitSystem, verbose: boolean): string {
  const all = blocks(report, units);
  const found = all.flatMap((block) => block.findings);
  const findings = found.filter(({ waived }) => waived === undefined);
  const waived = found.length > findings.length ? `${found.length - findings.length} waived, ` : '';
  const total = (severity: Severity): string =>
    plural(findings.filter((finding) => finding.severity === severity).length, severity);
  const unchecked = findings.filter(({ needs }) => needs).length;
  const subjects = `${plural(report.circuits.length, 'circuit')} and ${plural(report.zones.length, 'zone')}`;
  const hint = unchecked > 0 && !verbose ? ' (--verbose lists them)' : '';
  return [
    ...all.map(({ title, findings }) => [title, ...findingLines(findings, verbose), ''].join('\n')),
    `${subjects}: ${total('error')}, ${total('warning')}, ${waived}${plural(unchecked, 'rule')} not checked${hint}.`,
  ].join('\n');
}
