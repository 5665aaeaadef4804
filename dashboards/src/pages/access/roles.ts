import type { UserRole } from '../../api/types.js';

export const roleAbilities: Record<UserRole, string> = {
  viewer: 'sees everything, changes nothing',
  operator: 'also handles alarms, circuits and inspections',
  admin: 'also manages users, the site file and flows',
};
