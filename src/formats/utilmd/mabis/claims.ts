import type { MabisClaim } from '../../../domain/mabis-claim.js';
import { LIST_KIND_BY_PID } from '../../../katalog/mabis/listen.js';
import type { Vorgang } from '../vorgang.js';
import { listClaims } from './list-claims.js';
import { OBJECT_CLAIMS } from './object-claims.js';

/** What a Vorgang says of MaBiS objects. Undefined where its use case is about none. */
export function mabisClaims(vorgang: Vorgang): MabisClaim[] | undefined {
  const kind = LIST_KIND_BY_PID.get(vorgang.pid);
  if (kind) return listClaims(vorgang, kind);
  const read = OBJECT_CLAIMS.get(vorgang.pid);
  return read && [read(vorgang) ?? []].flat();
}
