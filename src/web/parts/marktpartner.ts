import { t } from '../text/language.js';

export function marktpartnerError(id: string): string | undefined {
  return /^\d{13}$/.test(id) ? undefined : t('Eine MP-ID hat 13 Ziffern.', 'An MP-ID has 13 digits.');
}
