import { fragmentOf } from '../../edifact/fragment.js';
import { component } from '../../edifact/segment.js';
import { withoutKontakte } from '../../formats/utilmd/partin.js';
import { parseSource } from '../../formats/utilmd/read/read-file.js';
import { requireOperator, requireWriter, type Caller } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import { requireMpId } from '../../hub/require-mp-id.js';
import { record } from './record.js';
import { findEveryPartin, rewritePartin } from './store/partin.js';
import { clearKontakte, deletePartner, lockEntries } from './store/partners.js';

export interface PartnerErasure {
  /** How many contacts had been set by a mutation or a table. */
  kontakte: number;
  /** How many stored PARTINs have lost something. */
  partin: number;
}

/**
 * Erases a partner's contacts, also from each of its PARTINs, whether that is in force, rejected or retracted. `all` takes
 * the name, the address and the bank data too, which are personal where the partner is a sole trader.
 */
export async function eraseMarktpartner(hub: Hub, caller: Caller, id: string, all: boolean): Promise<PartnerErasure> {
  requireOperator(caller, 'erase personal data');
  requireWriter(caller);
  requireMpId('id', id);
  return hub.database.transaction(async (sql) => {
    await lockEntries(sql);
    const erased = { kontakte: await clearKontakte(sql, id), partin: 0 };
    for (const stored of await findEveryPartin(sql, id)) {
      const { header: head, segments } = parseSource(stored);
      if ((stored.sender ?? component(head.segments[0]!, 1)) !== id) continue;
      const header = fragmentOf(withoutKontakte(head.segments));
      const text = fragmentOf(all ? [segments[0]] : withoutKontakte(segments));
      if (header === stored.header && text === stored.text) continue;
      await rewritePartin(sql, { ...stored, header, text });
      erased.partin++;
    }
    if (all) await deletePartner(sql, id);
    const details = `${all ? 'all data' : 'contacts'} of a partner, with ${erased.partin} PARTIN`;
    await record(sql, caller, { kind: 'ERASURE', about: id, details });
    return erased;
  });
}
