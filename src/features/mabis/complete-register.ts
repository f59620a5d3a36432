import type { MpId } from '../../domain/statement.js';
import { requireOperator, type Caller } from '../../hub/caller.js';
import { onRecord } from '../../hub/change-sets/acts.js';
import type { Hub } from '../../hub/hub.js';
import { requireMpId } from '../../hub/require-mp-id.js';
import { CompleteRegisterRow } from './store/entities.js';

/** Whether the operator vouches that the hub has every Zuordnungsermächtigung of this NB. */
export async function isRegisterComplete({ database }: Hub, netzbetreiber: MpId): Promise<boolean> {
  return (await database.query('select from complete_register where netzbetreiber = $1', [netzbetreiber])).length > 0;
}

/** False: it was so already, and nothing is recorded. */
export function declareRegister(hub: Hub, caller: Caller, netzbetreiber: MpId, complete: boolean): Promise<boolean> {
  requireOperator(caller, 'declare a register complete');
  requireMpId('netzbetreiber', netzbetreiber);
  const kind = complete ? 'REGISTER_COMPLETE' : 'REGISTER_INCOMPLETE';
  return onRecord(hub, caller, { kind, about: netzbetreiber }, async (manager) => {
    if (!complete) return manager.delete(CompleteRegisterRow, { netzbetreiber });
    const raw: unknown[] = await manager.query(
      'insert into complete_register values ($1) on conflict do nothing returning netzbetreiber',
      [netzbetreiber],
    );
    return { raw, affected: raw.length };
  });
}
