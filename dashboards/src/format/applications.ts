import type { Application } from '../api/types.js';
import type { IconName } from '../ui/icon.js';

export const applicationWords: Record<Application, { label: string; icon: IconName }> = {
  'pipe-frost': { label: 'Pipe frost protection', icon: 'pipe' },
  'frost-heave': { label: 'Cold-store floor', icon: 'floor' },
  'doorway-floor': { label: 'Doorway floor', icon: 'snow' },
  'door-frame': { label: 'Door frame', icon: 'door' },
  'drain-line': { label: 'Drain line', icon: 'drain' },
  'hot-water': { label: 'Hot water', icon: 'drop' },
};
