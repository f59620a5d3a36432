import { describeInstant } from '../time.js';
import type { Ledger } from './ledger.js';
import type { Layer, Node } from './node.js';

/** An MSB must not use a Konfigurations-ID again once it has ceased to be active (AHB Strom 2.1, §6). */
export function warnOfRevivedKonfigurationen(node: Node, ledger: Ledger): void {
  const layers = node.values.get('zaehlwerke');
  if (!layers || layers.length < 3) return;
  const lastUse = new Map<string, number>();
  layers.forEach((layer, index) => {
    for (const id of idsOf(layer)) {
      const key = `${layer.act.sender} ${id}`;
      const last = lastUse.get(key) ?? index;
      lastUse.set(key, index);
      if (last >= index - 1) continue;
      const ended = layers[last]!;
      // Any of them may be the one that arrives last, and so makes the fault visible.
      const own = layers.slice(last, index + 1).filter(({ act }) => act.sender === layer.act.sender);
      const { act } = own.reduce((a, b) => (b.act.arrival > a.act.arrival ? b : a));
      ledger.warn(
        act.id,
        'REUSED_KONFIGURATIONS_ID',
        () =>
          `The Konfigurations-ID ${JSON.stringify(id)} of ${node.id} ends on ${describeInstant(ended.until)}, and is used ` +
          `again from ${describeInstant(layer.from)}. Give each configuration an ID of its own.`,
      );
    }
  });
}

function idsOf({ value }: Layer): Set<string> {
  return new Set((value as readonly { konfigurationsId?: string }[]).flatMap((each) => each.konfigurationsId ?? []));
}
