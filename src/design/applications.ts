export const applications = [
  'pipe-frost',
  'frost-heave',
  'doorway-floor',
  'door-frame',
  'drain-line',
  'hot-water',
] as const;
export type Application = (typeof applications)[number];
