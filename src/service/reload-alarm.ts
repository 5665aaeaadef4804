import { InputError } from '../input/problems.js';
import type { Assessment, Condition } from '../readings/conditions.js';
import { isDiskError } from '../store/store.js';

/** A mistake's own words may quote a secret, and an alarm goes to everyone. */
const causes = {
  mistakes: {
    reason: 'the file has mistakes, or cannot be read',
    advice: 'Open the site file in the editor, or run "heatwarden check". Mend it and reload.',
  },
  store: {
    reason: 'the store cannot be read',
    advice: 'Mend the storage fault first. The new file takes effect with the restart.',
  },
  unknown: { reason: 'the new site could not be built', advice: 'The log has the details.' },
};

export function assessReload(siteId: string, failure: { error: unknown } | undefined): Assessment {
  if (!failure) return { subject: siteId, present: [], absent: ['reload-failed'] };
  const { error } = failure;
  const cause = error instanceof InputError ? 'mistakes' : isDiskError(error) ? 'store' : 'unknown';
  const condition: Condition = {
    kind: 'reload-failed',
    message: `The site file was not reloaded: ${causes[cause].reason}. The site runs on as it was.`,
    advice: causes[cause].advice,
    evidence: { cause },
  };
  return { subject: siteId, present: [condition], absent: [] };
}
