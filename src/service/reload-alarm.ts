import type { Finding } from '../findings/finding.js';
import { inWords } from '../findings/words/index.js';
import { InputError } from '../input/problems.js';
import type { Assessment } from '../readings/conditions.js';
import type { Site } from '../site/model.js';
import { isDiskError } from '../store/store.js';

export function assessReload(site: Site, failure: { error: unknown } | undefined): Assessment {
  if (!failure) return { subject: site.id, present: [], absent: ['reload-failed'] };
  const { error } = failure;
  const cause = error instanceof InputError ? 'mistakes' : isDiskError(error) ? 'store' : 'unknown';
  const finding: Finding = {
    kind: 'reload-failed',
    evidence: { cause },
    facts: { about: 'refused-reload', cause },
  };
  return { subject: site.id, present: [inWords(finding, site)], absent: [] };
}
