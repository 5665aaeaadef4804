import { preferencesStore } from './preferences.js';
import { Store } from './store.js';

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

/** The theme in effect. Charts follow it, because a canvas does not follow CSS. */
export const themeStore = new Store<'light' | 'dark'>('light');

function applyTheme(): void {
  const { theme } = preferencesStore.value;
  const dark = theme === 'dark' || (theme === 'system' && systemIsDark.matches);
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  themeStore.set(dark ? 'dark' : 'light');
}

export function followTheme(): void {
  applyTheme();
  systemIsDark.addEventListener('change', applyTheme);
  preferencesStore.subscribe(applyTheme);
}
