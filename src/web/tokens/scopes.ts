import type { Scope } from '../../domain/scopes.js';
import { t } from '../text/language.js';

export function labelOfScope(scope: Scope): string {
  const labels: Record<Scope, string> = {
    READ: t('Lesen', 'Read'),
    PUSH: t('Ändern', 'Change'),
    INGEST: t('Nachrichten einlesen', 'Submit messages'),
    INGEST_RECEIVED: t('Empfangenes einlesen', 'Submit what was received'),
    OUTBOX: t('Postausgang abholen', 'Collect the outbox'),
    ADMIN: t('Verwalten', 'Administer'),
  };
  return labels[scope];
}
