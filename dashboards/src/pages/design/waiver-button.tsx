import type { VNode } from 'preact';
import { api } from '../../api/client.js';
import type { Finding, SiteSettings } from '../../api/types.js';
import { confirmEdits, editInDialog } from '../../site-edit/site-form.js';
import { useMay } from '../../state/session.js';
import { Button } from '../../ui/button.js';
import { NoteField } from '../../ui/fields.js';

/** Where in the site file a finding's circuit or zone is. */
export type Owner = [section: 'circuits' | 'zones', id: string];

async function toggleWaiver(owner: Owner, { rule, message, waived }: Finding): Promise<void> {
  const settings = await api<SiteSettings>('GET', 'site/settings');
  const at = [...owner, 'waivers'];
  if (waived !== undefined) {
    confirmEdits('Withdraw the waiver', { settings, edits: [{ path: [...at, rule] }] });
    return;
  }
  editInDialog('Waive a finding', {
    settings,
    at,
    edits: (values) => [{ path: [...at, rule], value: values[rule]?.trim() ?? '' }],
    children: (
      <>
        <p>{message}</p>
        <NoteField
          name={rule}
          label="Reason"
          hint="It no longer counts as a fault. Pages and reports show it with this reason."
          required
        />
      </>
    ),
  });
}

export function WaiverButton({ owner, finding }: { owner: Owner; finding: Finding }): VNode | null {
  if (!useMay('admin')) return null;
  return (
    <div class="actions waiver">
      <Button onClick={() => toggleWaiver(owner, finding)}>
        {finding.waived === undefined ? 'Waive' : 'Withdraw the waiver'}
      </Button>
    </div>
  );
}
