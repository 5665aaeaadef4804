/** Each role may do all that the ones before it may. */
export const userRoles = ['viewer', 'operator', 'admin'] as const;
export type UserRole = (typeof userRoles)[number];

/** Whoever makes a request: a signed-in person or a script's token. */
export interface Actor {
  name: string;
  role: UserRole;
  kind: 'user' | 'token';
}

export function hasRole(actor: Actor, needed: UserRole): boolean {
  return userRoles.indexOf(actor.role) >= userRoles.indexOf(needed);
}
