import { namesCustomer } from '../../katalog/pids/zuordnung-pids.js';
import type { Statement } from '../statement.js';
import { vorgangKey } from './keys.js';

/** The Anmeldungen among these statements that their NB has confirmed, each with the confirmations. */
export function confirmedAnmeldungen(
  statements: readonly Statement[],
): { anmeldung: Statement; confirmation: Statement }[] {
  const anmeldungen = statements.filter(({ pid }) => namesCustomer(pid));
  if (anmeldungen.length === 0) return [];
  const byKey = new Map(anmeldungen.map((anmeldung) => [vorgangKey(anmeldung), anmeldung]));
  return statements.flatMap((confirmation) => {
    const { refersTo, sender, recipient, claims } = confirmation;
    const anmeldung = refersTo && byKey.get(vorgangKey(refersTo));
    if (anmeldung?.recipient !== sender || anmeldung.sender !== recipient) return [];
    const starts = claims.some((claim) => claim.kind === 'word' && claim.word.effect === 'start');
    return starts ? [{ anmeldung, confirmation }] : [];
  });
}
