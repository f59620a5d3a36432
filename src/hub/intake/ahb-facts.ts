import { parseFragment } from '../../edifact/fragment.js';
import { component } from '../../edifact/segment.js';
import type { RequestRef } from '../../formats/utilmd/ahb/model/facts.js';
import type { FindFacts } from '../../formats/utilmd/read/ahb-check.js';
import type { Marktrolle } from '../../katalog/market.js';
import { findRollen, findSent, type SentVorgang } from '../../store/write/find-ahb-facts.js';
import type { Hub } from '../hub.js';
import { inSnapshot } from '../in-snapshot.js';

const keyOf = ({ sender, recipient, vorgangsnummer }: RequestRef): string => `${sender}:${recipient}:${vorgangsnummer}`;

/** Answers the AHB's questions for one file from what the hub has committed. */
export function ahbFactsOf(hub: Hub): FindFacts {
  return async ({ parties, requests }) => {
    const [held, sent] = await inSnapshot(
      hub,
      async (sql) => [await findRollen(sql, parties), await findSent(sql, requests)] as const,
    );
    const rollen = new Map<string, Marktrolle | undefined>();
    // The market gives each role its own MP-ID. One that the hub has seen in two decides nothing.
    for (const { party, rolle } of held) {
      rollen.set(party, rollen.has(party) ? undefined : rolle);
    }
    // The key holds the recipient, so that a finding tells nobody else what a request says.
    const zeitraeume = new Map(sent.map((request) => [keyOf(request), zeitraumIdsIn(request)]));
    return { rolleOf: (party) => rollen.get(party), zeitraumIdsOf: (request) => zeitraeume.get(keyOf(request)) };
  };
}

function zeitraumIdsIn({ source, una }: SentVorgang): string[] | undefined {
  const ids = parseFragment(source, una)
    .filter((segment) => segment.tag === 'RFF' && ['Z49', 'Z53'].includes(component(segment, 0)))
    .map((rff) => component(rff, 0, 2));
  return ids.length > 0 ? ids : undefined;
}
