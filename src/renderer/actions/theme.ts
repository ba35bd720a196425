import type { Theme } from '../../plot/colours.ts';
import { current, update } from '../state/store.ts';

const STORAGE_KEY = 'theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

const systemTheme = (): Theme => (systemIsDark.matches ? 'dark' : 'light');

export function followSystemTheme(): void {
  applyTheme();
  systemIsDark.addEventListener('change', applyTheme);
}

/** Only a departure from the system's theme is remembered. */
export function switchTheme(): void {
  const theme = current().theme === 'dark' ? 'light' : 'dark';
  if (theme === systemTheme()) localStorage.removeItem(STORAGE_KEY);
  else localStorage.setItem(STORAGE_KEY, theme);
  applyTheme();
}

function applyTheme(): void {
  const chosen = localStorage.getItem(STORAGE_KEY);
  const theme = chosen === 'dark' || chosen === 'light' ? chosen : systemTheme();
  document.documentElement.dataset.theme = theme;
  update({ theme });
}
