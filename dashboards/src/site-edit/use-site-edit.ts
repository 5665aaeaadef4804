import { useRef, useState } from 'preact/hooks';
import { api } from '../api/client.js';
import type { Edit, EditPreview, SiteSettings } from '../api/types.js';

export interface SiteEdit {
  /** What the edits that were last submitted will do, until they are applied or dropped. */
  preview: EditPreview | undefined;
  /**
   * The first time, this only fetches the preview. Given the same edits again it applies them, and
   * gives the new settings. It rejects with an ApiError whose problems have whole key paths.
   */
  submit: (edits: Edit[]) => Promise<SiteSettings | undefined>;
  dropPreview: () => void;
}

/** `settings` are those that the form was filled from. Later ones are someone else's doing. */
export function useSiteEdit(settings: SiteSettings): SiteEdit {
  const revision = useRef(settings.revision);
  const [shown, setShown] = useState<{ asked: string; preview: EditPreview }>();

  async function submit(edits: Edit[]): Promise<SiteSettings | undefined> {
    const request = { revision: revision.current, edits };
    const asked = JSON.stringify(edits);
    try {
      // Asked anew each time, so that what is applied is what was shown.
      const preview = await api<EditPreview>('POST', 'site/settings/preview', request);
      const isSeen = JSON.stringify({ asked, preview }) === JSON.stringify(shown);
      if (!isSeen && preview.changes.length + preview.losses.length > 0) {
        setShown({ asked, preview });
        return undefined;
      }
      const overrule = preview.conflict?.revision;
      const saved = await api<SiteSettings>('PATCH', 'site/settings', { ...request, overrule });
      revision.current = saved.revision;
      setShown(undefined);
      return saved;
    } catch (error) {
      setShown(undefined);
      throw error;
    }
  }

  return { preview: shown?.preview, submit, dropPreview: () => setShown(undefined) };
}
