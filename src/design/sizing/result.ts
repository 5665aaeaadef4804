// What sizing answers, as JSON. Lengths are in metres, whatever the units of the texts.
import type { UnitSystem } from '../../units/format.js';
import type { DesignKind } from '../input/request.js';
import type { Application, Finding } from '../model.js';

export interface Material {
  item: string;
  quantity: number;
  unit: 'm' | 'pcs';
  /** The maker's article number. */
  article?: string;
}

/** How the cable lies on one segment of the pipe. */
export interface SegmentLayout {
  size?: string;
  length: number;
  /** W/m, safety factor included. */
  heatLoss: number | null;
  /** Heat loss over the output of one line. */
  powerRatio: number | null;
  /** Metres of cable on each metre of pipe. */
  lines: number;
  /** Between the turns of a spiral. */
  pitch?: number;
}

export interface ProposedCircuit {
  id: string;
  length: number;
  /** W and A at the cable's rating point and the design voltage. */
  power: number;
  current: number;
  breaker: number;
}

/** Sections of the site file, each with its entries by id. */
export interface SiteEntries {
  circuits: Record<string, Record<string, unknown>>;
  zones?: Record<string, Record<string, unknown>>;
}

export interface DesignOption {
  /** 1 is the best. */
  rank: number;
  cable: string;
  summary: string;
  /** What the manuals' formulas ask for, and what is ordered once that is rounded or sold. */
  minimumLength: number;
  totalLength: number;
  power: number;
  circuits: ProposedCircuit[];
  /** Pipes only. */
  layout?: SegmentLayout[];
  /** Floors only: the distance between lines, and W/m². */
  spacing?: number;
  installedOutput?: number;
  materials: Material[];
  /** Never an error: a design with one is rejected. */
  findings: Finding[];
  /** YAML for the site file. */
  snippet: string;
  /** The same as data. */
  entries: SiteEntries;
}

export interface DesignResult {
  kind: DesignKind;
  application: Application;
  units: UnitSystem;
  /** The one that was asked for, or else the one that was taken. */
  setpoint?: number;
  /** Pipes: W/m of the segment that loses most, safety factor included. */
  heatLoss?: number;
  disinfectionHeatLoss?: number;
  /** Floors: W/m² by the formula, and with the minimum applied. */
  calculatedOutput?: number;
  requiredOutput?: number;
  /** Best first. Empty if no cable will do. */
  options: DesignOption[];
  rejected: { cable: string; reason: string }[];
}
