// What the calculator asks for each application. Keys are those of the sizing request.
import type {
  Application,
  CatalogueListing,
  DesignKind,
  Unit,
  UnitSystem,
} from '../../api/types.js';
import { wordsOf } from '../../format/text.js';
import type { Choice } from '../../ui/fields.js';

export interface Question {
  key: string;
  label: string;
  /** The metric unit of a quantity. */
  unit?: Unit;
  /** A worked example to start from, in metric and in US units. It makes the field required. */
  example?: [metric: string, us: string];
  choices?: Choice[];
  yesNo?: boolean;
}

export interface Questions {
  main: Question[];
  more: Question[];
}

export const kindApplications: Record<DesignKind, Application> = {
  pipe: 'pipe-frost',
  'hot-water': 'hot-water',
  floor: 'frost-heave',
  doorway: 'doorway-floor',
  'door-frame': 'door-frame',
  drain: 'drain-line',
};

const oneOf = (...codes: string[]): Choice[] => codes.map((code) => [code, wordsOf(code)]);
const namesOr = (none: string, entries: { name: string }[]): Choice[] => [
  ['', none],
  ...entries.map(({ name }): Choice => [name, name]),
];

const fittings: Question[] = [
  { key: 'pipe.valves', label: 'Valves' },
  { key: 'pipe.flanges', label: 'Flanges' },
  { key: 'pipe.fittings', label: 'Other fittings' },
  { key: 'pipe.hangers', label: 'Hangers' },
  { key: 'pipe.tees', label: 'Branches' },
  { key: 'connections', label: 'Power connections' },
  { key: 'pipe.outerDiameter', label: 'Measured diameter', unit: 'mm' },
  { key: 'startTemperature', label: 'Coldest start', unit: '°C' },
];

const calculated: Question[] = [
  { key: 'safetyFactor', label: 'Safety factor' },
  { key: 'mediumTemperature', label: 'Hottest the pipe gets', unit: '°C' },
  { key: 'steamFlushed', label: 'Flushed with steam', yesNo: true },
];

const exposure: Question[] = [
  { key: 'placement', label: 'Cable lies', choices: oneOf('on-pipe', 'in-pipe') },
  { key: 'sunExposed', label: 'Partly in the sun', yesNo: true },
];

function insulation(
  key: string,
  catalogue: CatalogueListing,
  example?: Question['example'],
): Question[] {
  return [
    { key: `${key}.thickness`, label: 'Insulation thickness', unit: 'mm', example },
    {
      key: `${key}.material`,
      label: 'Insulation material',
      choices: namesOr('Typical', catalogue.insulationMaterials),
    },
  ];
}

function pipe(
  catalogue: CatalogueListing,
  units: UnitSystem,
  size: string,
  length: Question['example'],
): Question[] {
  const sizes = catalogue.pipeSizes.map(({ size: dn, nps }): Choice => [
    dn,
    units === 'us' ? `${nps} in` : dn,
  ]);
  return [
    { key: 'pipe.size', label: 'Pipe size', choices: sizes, example: [size, size] },
    { key: 'pipe.length', label: 'Pipe length', unit: 'm', example: length },
    { key: 'pipe.material', label: 'Pipe material', choices: oneOf('metal', 'plastic') },
  ];
}

const coldest = (example: Question['example']): Question => ({
  key: 'minAmbient',
  label: 'Coldest around it',
  unit: '°C',
  example,
});

const byKind: Record<DesignKind, (catalogue: CatalogueListing, units: UnitSystem) => Questions> = {
  pipe: (catalogue, units) => ({
    main: [
      ...pipe(catalogue, units, 'DN40', ['50', '160']),
      coldest(['-20', '0']),
      ...insulation('pipe.insulation', catalogue, ['30', '1.5']),
      {
        key: 'medium',
        label: 'It carries',
        choices: oneOf('water', 'drinking-water', 'waste-water', 'sprinkler'),
      },
      {
        key: 'method',
        label: 'Method',
        choices: [
          ['standard', 'Standard'],
          ['us', 'US'],
        ],
      },
    ],
    more: [
      ...fittings,
      { key: 'pipe.sprinklers', label: 'Sprinkler heads' },
      ...calculated,
      ...exposure,
      { key: 'indoors', label: 'Indoors (US method)', yesNo: true },
    ],
  }),
  'hot-water': (catalogue, units) => ({
    main: [
      ...pipe(catalogue, units, 'DN20', ['15', '50']),
      coldest(['15', '60']),
      ...insulation('pipe.insulation', catalogue, ['30', '1.5']),
      {
        key: 'use',
        label: 'Use',
        choices: oneOf('general', 'healthcare', 'unmixed', 'laundry', 'kitchen', 'safety-shower'),
      },
      { key: 'disinfectionTemperature', label: 'Disinfect at', unit: '°C' },
    ],
    more: [
      ...fittings,
      { key: 'tapDistance', label: 'Farthest tap', unit: 'm' },
      ...calculated,
      { key: 'circulation', label: 'Off a circulation loop', yesNo: true },
    ],
  }),
  floor: (catalogue) => ({
    main: [
      { key: 'area', label: 'Floor area', unit: 'm²', example: ['46', '500'] },
      { key: 'roomTemperature', label: 'Room temperature', unit: '°C', example: ['-25', '-13'] },
      ...insulation('insulation', catalogue, ['200', '8']),
    ],
    more: [
      { key: 'groundTemperature', label: 'Ground temperature', unit: '°C' },
      { key: 'spacing', label: 'Widest spacing', unit: 'cm' },
      { key: 'perimeter', label: 'Outside wall', unit: 'm' },
      { key: 'columns.count', label: 'Columns' },
      { key: 'columns.area', label: 'Area of one column', unit: 'm²' },
    ],
  }),
  doorway: () => ({
    main: [
      { key: 'doorway.width', label: 'Width', unit: 'm', example: ['1.9', '6'] },
      { key: 'doorway.depth', label: 'Depth on each side', unit: 'm' },
    ],
    more: [],
  }),
  'door-frame': () => ({
    main: [
      { key: 'frame.length', label: 'Length', unit: 'm', example: ['7', '23'] },
      { key: 'frame.part', label: 'Part', choices: oneOf('seal', 'slide-bar') },
    ],
    more: [],
  }),
  drain: (catalogue, units) => ({
    main: [...pipe(catalogue, units, 'DN25', ['6', '20']), coldest(['-20', '0'])],
    more: [
      { key: 'pipe.insulation.thickness', label: 'Insulation thickness', unit: 'mm' },
      ...exposure,
    ],
  }),
};

export function questionsFor(
  kind: DesignKind,
  catalogue: CatalogueListing,
  units: UnitSystem,
): Questions {
  const { main, more } = byKind[kind](catalogue, units);
  const cables = catalogue.cables.filter(({ applications }) =>
    applications.includes(kindApplications[kind]),
  );
  const common: Question[] = [
    { key: 'setpoint', label: 'Setpoint', unit: '°C' },
    { key: 'voltage', label: 'Supply', unit: 'V' },
    { key: 'breaker', label: 'Breaker', unit: 'A' },
    { key: 'cable', label: 'Cable', choices: namesOr('Any that fits', cables) },
    {
      key: 'thermostat',
      label: 'Thermostat',
      choices: namesOr('Any that fits', catalogue.thermostats),
    },
  ];
  // Tick boxes go last, so that the fields above them line up.
  const all = [...common, ...more].sort((a, b) => Number(!!a.yesNo) - Number(!!b.yesNo));
  return { main, more: all };
}
