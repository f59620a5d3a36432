import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import { CHANGE_PIDS } from '../../katalog/pids/change-pids.js';
import { stammdatenOf } from '../../katalog/stammdaten/index.js';
import { flatMap } from '../groups.js';
import type { Claim, LokationRef, MpId, StatementDraft } from '../statement.js';

/**
 * The keys of the objects and requests that a statement names. It is folded with all statements that share a key with
 * it, except under a key where it waits (see `waiting/waits.ts`).
 */
export function foldKeys({ origin, pid, claims, sender, vorgangsnummer, refersTo }: StatementDraft): string[] {
  // A change that the hub wrote is a result of the fold, and no input. It is newer than its own cause, so it would hide
  // late messages.
  if (origin === 'HUB' && CHANGE_PIDS.has(pid!)) return [];
  const keys = new Set<string>();
  for (const claim of claims) {
    for (const { id } of objectsOf(claim)) keys.add(id);
    if (claim.kind === 'mabis') keys.add(claim.key);
    if (claim.kind === 'request' || claim.kind === 'withdrawal') keys.add(vorgangKey({ sender, vorgangsnummer }));
    if ((claim.kind === 'consent' || claim.kind === 'withdrawal') && refersTo) keys.add(vorgangKey(refersTo));
  }
  return [...keys];
}

export function vorgangKey({ sender, vorgangsnummer }: { sender: MpId; vorgangsnummer: string }): string {
  return `vorgang:${sender}:${vorgangsnummer}`;
}

export function isVorgangKey(key: string): boolean {
  return key.startsWith('vorgang:');
}

/** The Stammdaten that point to another object. */
export const REFERENCES = Object.fromEntries(
  OBJEKTTYPEN.map((objekttyp) => [
    objekttyp,
    stammdatenOf(objekttyp).flatMap(({ path, type }) =>
      type.kind === 'lokation' ? [{ path, to: type.objekttyp }] : [],
    ),
  ]),
) as Record<Objekttyp, { path: string; to: Objekttyp }[]>;

/** The objects that a claim is about or points to. */
export function objectsOf(claim: Claim): LokationRef[] {
  switch (claim.kind) {
    case 'consent':
    case 'withdrawal':
    case 'mabis':
      return [];
    case 'buendel':
      return [...claim.around, ...flatMap(claim.strukturen, (struktur) => struktur.positionen)];
    case 'values':
    case 'request': {
      const objects = [claim.lokation];
      const stated = claim.kind === 'values' ? claim.zeitscheiben.map(({ values }) => values) : [claim.consequences];
      for (const { path, to } of REFERENCES[claim.lokation.objekttyp]) {
        for (const values of stated) if (values?.[path]) objects.push({ id: values[path] as string, objekttyp: to });
      }
      return objects;
    }
    default:
      return [claim.lokation];
  }
}
