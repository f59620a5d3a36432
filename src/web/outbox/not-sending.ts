import { t } from '../text/language.js';

/** Why a list of the outbox is empty where the hub writes no messages. */
export function notSending(): string {
  return t(
    'Der Hub sendet nicht für diesen Marktpartner. Der Betreiber kann den Versand einschalten.',
    'The hub does not send for this Marktpartner. The operator can switch sending on.',
  );
}
