import type { VNode } from 'preact';
import type { SiteSettings } from '../../api/types.js';

export interface StepProps {
  /** Renewed whenever the site file changes. */
  settings: SiteSettings;
  /** Goes on to the next step. The page has a link for that too. */
  next: () => void;
}

export interface Step {
  /** The last segment of its address. */
  id: string;
  label: string;
  /** One sentence on what it is for. */
  purpose: string;
  /**
   * Nothing remembers progress: it follows from the site file, and from what has been seen.
   * Undefined while that is being loaded.
   */
  useIsDone: (settings: SiteSettings) => boolean | undefined;
  View: (props: StepProps) => VNode;
}
