import type { NodeAPI } from 'node-red';
import { checkCircuit, checkZone, hasErrors } from '../../src/design/check.js';
import { readInstallation, readZone } from '../../src/design/input/read.js';
import type { Finding } from '../../src/design/model.js';
import { checkSite, sizingOptionsOf } from '../../src/site/design-report.js';
import type { Site } from '../../src/site/model.js';
import { plural } from '../../src/units/plural.js';
import { registerDesignNode, requireKeys, type Answer } from '../support/design-node.js';

function answerWith(result: object, findings: Finding[]): Answer {
  const payload = { ok: !hasErrors(findings), ...result };
  const count = (wanted: string): number =>
    findings.filter(({ severity }) => severity === wanted).length;
  if (!payload.ok) return { payload, fill: 'red', status: plural(count('error'), 'error') };
  if (count('warning') === 0) return { payload, fill: 'green', status: 'no errors' };
  return { payload, fill: 'yellow', status: plural(count('warning'), 'warning') };
}

function checkWholeSite(site: Site | undefined): Answer {
  if (!site) throw new Error('Choose a site in this node, or let it check msg.payload');
  // The report is shared with the API, and the nodes downstream may change their copy.
  const report = structuredClone(checkSite(site));
  const subjects = [...report.circuits, ...report.zones, ...report.buses];
  return answerWith(
    report,
    subjects.flatMap(({ findings }): Finding[] => findings),
  );
}

function checkPayload(payload: unknown, site: Site | undefined): Answer {
  const keys = requireKeys(payload, 'the design keys of a circuit or a zone');
  const options = { ...(site && sizingOptionsOf(site)), inZone: 'main' in keys };
  if (!options.inZone) {
    const result = checkCircuit(readInstallation(keys, options), options);
    return answerWith(result, result.findings);
  }
  const zone = readZone(keys, options);
  const result = {
    ...checkZone(zone, options),
    main: checkCircuit(zone.main.design, options),
    reserve: zone.reserve && checkCircuit(zone.reserve.design, options),
  };
  const parts = [result, result.main, result.reserve];
  return answerWith(
    result,
    parts.flatMap((part) => part?.findings ?? []),
  );
}

export default function register(RED: NodeAPI): void {
  registerDesignNode(RED, 'heatwarden-check', (payload, site, { subject }) =>
    subject === 'site' ? checkWholeSite(site) : checkPayload(payload, site),
  );
}
