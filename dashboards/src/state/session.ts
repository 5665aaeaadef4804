import { SECOND_MS } from '../../../src/time/durations.js';
import { api, refusals } from '../api/client.js';
import type { Actor, SessionView, SiteSettings, UserRole } from '../api/types.js';
import { replaceRoute } from './route.js';
import { Store, useSelection } from './store.js';

const roleRank: Record<UserRole, number> = { viewer: 0, operator: 1, admin: 2 };

/** How soon an open page learns of a new role. */
const RECHECK_MS = 10 * SECOND_MS;

export interface Session extends SessionView {
  /** The sign-in of `user` has ended by itself. Their pages wait, with all that was typed. */
  lapsed: boolean;
}

/** Undefined until the service has answered. */
export const sessionStore = new Store<Session | undefined>(undefined);

/** Counts sign-ins and sign-outs, so that an answer from before one is not believed. */
let changes = 0;

export async function refreshSession(): Promise<void> {
  const askedAt = changes;
  const view = await api<SessionView>('GET', 'session');
  if (askedAt !== changes) return;
  const user = view.user ?? sessionStore.value?.user ?? null;
  const session = { ...view, user, lapsed: user !== view.user };
  if (JSON.stringify(session) !== JSON.stringify(sessionStore.value)) sessionStore.set(session);
}

/** Keeps the session up to date until the returned function is called. */
export function followSession(): () => void {
  const recheck = (): void => void refreshSession().catch(() => undefined);
  const timer = setInterval(recheck, RECHECK_MS);
  refusals.addEventListener('refused', recheck);
  return () => {
    clearInterval(timer);
    refusals.removeEventListener('refused', recheck);
  };
}

function become(user: Actor | null): void {
  const session = sessionStore.value;
  changes++;
  if (!session) return;
  const setupNeeded = session.setupNeeded && user?.role !== 'admin';
  sessionStore.set({ ...session, user, setupNeeded, lapsed: false });
}

async function hasCircuits(): Promise<boolean> {
  const settings = await api<SiteSettings>('GET', 'site/settings').catch(() => undefined);
  return !settings || settings.data.circuits !== undefined;
}

/** By a password at `session`, or by the first admin's link at `setup`. */
export async function signIn(address: 'session' | 'setup', values: object): Promise<void> {
  const user = await api<Actor>('POST', address, values);
  if (address === 'setup') replaceRoute((await hasCircuits()) ? '#/' : '#/setup');
  else if (location.hash.startsWith('#/setup?')) replaceRoute('#/');
  become(user);
}

export async function signOut(): Promise<void> {
  await api('DELETE', 'session');
  location.hash = '#/';
  become(null);
}

export function useHasLapsed(): boolean {
  return useSelection(sessionStore, (session) => session?.lapsed ?? false);
}

export function useUser(): Actor | null {
  return useSelection(sessionStore, (session) => session?.user ?? null);
}

/** Only decides what to show. The service checks every request itself. */
export function useMay(needed: UserRole): boolean {
  const user = useUser();
  return user !== null && roleRank[user.role] >= roleRank[needed];
}
