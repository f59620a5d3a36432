import { createStore } from '../store/store.js';

export type Language = 'de' | 'en';

/** The chosen language. On a change `App` renders the whole tree anew, so no text may be kept in a constant or a memo. */
export const language = createStore<Language>('de');

/** Both wordings stand where they are used, so neither can be missing. Market terms are German in both. */
export function t(german: string, english: string): string {
  return language.get() === 'de' ? german : english;
}

export function locale(): string {
  return t('de-DE', 'en-GB');
}
