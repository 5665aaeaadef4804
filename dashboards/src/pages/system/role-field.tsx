import type { VNode } from 'preact';
import type { UserRole } from '../../api/types.js';
import { SelectField, type Choice } from '../../ui/fields.js';

const roles: Choice<UserRole>[] = [
  ['viewer', 'Viewer: sees everything, changes nothing'],
  ['operator', 'Operator: handles alarms, circuits and inspections'],
  ['admin', 'Admin: also manages users and the site file'],
];

export function RoleField({ initial }: { initial?: UserRole }): VNode {
  return <SelectField name="role" label="Role" choices={roles} initial={initial} />;
}
