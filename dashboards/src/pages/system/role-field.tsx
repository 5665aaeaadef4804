import type { VNode } from 'preact';
import type { UserRole } from '../../api/types.js';
import { SelectField, type Choice } from '../../ui/fields.js';

const roles: Choice<UserRole>[] = [
  ['viewer', 'Viewer: sees everything, changes nothing'],
  ['operator', 'Operator: handles alarms, circuits and inspections'],
  ['admin', 'Admin: also manages users and the site file'],
];

/** With `optional`, no role is sent unless one is chosen: the page's idea of it may be old. */
export function RoleField({ optional }: { optional?: boolean }): VNode {
  const choices: Choice[] = optional ? [['', 'Leave it as it is'], ...roles] : roles;
  return <SelectField name="role" label="Role" choices={choices} />;
}
