// Designs, findings and the catalogue as text for a terminal.
import type { CatalogueListing, DesignOption, DesignResult, Finding } from '../../design/index.js';
import { findingText } from '../../design/model.js';
import { formatQuantity, type UnitSystem } from '../../units/format.js';
import { plural } from '../../units/plural.js';
import type { Unit } from '../../units/units.js';
import { columns } from '../columns.js';

const indent = (line: string): string => `  ${line}`;

/** "heat loss 10.1 W/m" for each figure that is known. */
export function figures(
  entries: [label: string, value: number | null | undefined, unit: Unit][],
  units: UnitSystem,
): string[] {
  return entries.flatMap(([label, value, unit]) =>
    typeof value === 'number' ? `${label} ${formatQuantity(value, unit, units)}` : [],
  );
}

/** Rules that lack an input share one line, unless `verbose` or they are warnings. */
export function findingLines(findings: readonly Finding[], verbose: boolean): string[] {
  const folded = findings.filter(({ needs, severity }) => !verbose && needs && severity === 'info');
  const lines = findings
    .filter((finding) => !folded.includes(finding))
    .map((finding) => {
      const standing = finding.waived === undefined ? finding.severity : 'waived';
      return `${standing.padEnd(7)}  ${findingText(finding)} [${finding.rule}]`;
    });
  const needs = new Set(folded.flatMap((finding) => finding.needs ?? []));
  if (needs.size > 0) {
    const rules = plural(folded.length, 'rule');
    lines.push(`${'info'.padEnd(7)}  ${rules} not checked: needs ${[...needs].join(', ')}`);
  }
  return lines.map(indent);
}

function section(title: string, lines: string[]): string[] {
  return lines.length > 0 ? ['', title, ...lines] : [];
}

function details(option: DesignOption, units: UnitSystem): string[] {
  const materials = option.materials.map(({ item, quantity, unit, article }) => [
    unit === 'm' ? formatQuantity(quantity, 'm', units) : `${quantity} ×`,
    article ? `${item} (${article})` : item,
  ]);
  const circuits = option.circuits.map(({ id, length, power, current }) => [
    id,
    formatQuantity(length, 'm', units),
    formatQuantity(power, 'W'),
    formatQuantity(current, 'A'),
  ]);
  return [
    ...section(`Circuits of option ${option.rank}`, columns(circuits).map(indent)),
    ...section('Bill of materials', columns(materials).map(indent)),
    ...section('Notes', findingLines(option.findings, false)),
    ...section('For the site file', ['', option.snippet.trimEnd()]),
  ];
}

export function designText(result: DesignResult, chosen: DesignOption | undefined): string {
  const { units, options, rejected } = result;
  const demand = figures(
    [
      ['heat loss', result.heatLoss, 'W/m'],
      ['at disinfection', result.disinfectionHeatLoss, 'W/m'],
      ['calculated output', result.calculatedOutput, 'W/m²'],
      ['required output', result.requiredOutput, 'W/m²'],
    ],
    units,
  );
  const ranking = options.map(({ rank, power, summary, findings }) => {
    const warned = findings
      .filter(({ severity }) => severity === 'warning')
      .map(({ rule }) => rule);
    const warnings = warned.length > 0 ? ` Warning: ${[...new Set(warned)].join(', ')}.` : '';
    return [`${rank}.`, formatQuantity(power, 'W'), summary + warnings];
  });
  return [
    [result.application, demand.join(', ')].filter(Boolean).join(': '),
    ...section('Options, best first', columns(ranking).map(indent)),
    ...section(
      'Not suitable',
      columns(rejected.map(({ cable, reason }) => [cable, reason])).map(indent),
    ),
    ...(chosen ? details(chosen, units) : ['', 'No cable will do.']),
  ].join('\n');
}

export function catalogueText(listing: CatalogueListing, units: UnitSystem): string {
  const show = (value: number, unit: Unit): string => formatQuantity(value, unit, units);
  const cables = listing.cables.map(({ name, technology, output, ratedAt, voltage, aliases }) => [
    name,
    technology,
    show(output, 'W/m') + (ratedAt === undefined ? '' : ` at ${show(ratedAt, '°C')}`),
    `${voltage} V`,
    aliases.join(', '),
  ]);
  const thermostats = listing.thermostats.map(({ name, versions }) => [
    name,
    versions
      .map(({ min, max, rating }) => `${show(min, '°C')} to ${show(max, '°C')}, ${rating} A`)
      .join('; '),
  ]);
  const sizes = listing.pipeSizes.map(({ size, nps, outerDiameter }) => [
    size,
    `NPS ${nps}`,
    show(outerDiameter * 1000, 'mm'),
  ]);
  const materials = listing.insulationMaterials.map(({ name, conductivity }) => [
    name,
    show(conductivity, 'W/(m·K)'),
  ]);
  return [
    ...section('Cables', columns(cables).map(indent)),
    ...section('Thermostats', columns(thermostats).map(indent)),
    ...section('Pipe sizes and outer diameters', columns(sizes).map(indent)),
    ...section('Insulation materials', columns(materials).map(indent)),
  ]
    .join('\n')
    .trimStart();
}
