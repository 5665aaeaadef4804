import { api } from '../api/client.js';
import type { Actor, SessionView, UserRole } from '../api/types.js';
import { Store, useSelection } from './store.js';

const roleRank: Record<UserRole, number> = { viewer: 0, operator: 1, admin: 2 };

/** Undefined until the service has answered. */
export const sessionStore = new Store<SessionView | undefined>(undefined);

export async function refreshSession(): Promise<void> {
  sessionStore.set(await api<SessionView>('GET', 'session'));
}

export async function signOut(): Promise<void> {
  await api('DELETE', 'session');
  location.hash = '#/';
  await refreshSession();
}

export function useUser(): Actor | null {
  return useSelection(sessionStore, (session) => session?.user ?? null);
}

/** Only decides what to show. The service checks every request itself. */
export function useMay(needed: UserRole): boolean {
  const user = useUser();
  return user !== null && roleRank[user.role] >= roleRank[needed];
}
