import { component } from '../../../edifact/segment.js';
import type { SegmentDraft } from '../../../edifact/write-interchange.js';
import { readValues } from '../../../formats/utilmd/values/read-values.js';
import { versionInForce } from '../../../formats/utilmd/version-in-force.js';
import { CUSTOMER_CHANGE } from '../../../katalog/pids/zuordnung-pids.js';
import type { Value } from '../../../katalog/value-type.js';
import type { Dossier } from '../dossier/dossier.js';
import type { ProcessMessage } from '../utilmd/message.js';

/** The customer that a Neuanlage or a 55014 names, in the groups of a 55109. */
export function customerIn({
  segments,
  recipient,
  nachrichtendatum,
}: Pick<ProcessMessage, 'segments' | 'recipient' | 'nachrichtendatum'>): Record<string, Value> {
  const version = versionInForce('UTILMD', nachrichtendatum);
  const { values } = readValues(segments, {
    pid: CUSTOMER_CHANGE,
    version,
    recipient,
    zeitraumIds: [''],
    decimalMark: '.',
  });
  const named = Object.entries(values.get('MARKTLOKATION')?.get('') ?? {});
  return Object.fromEntries(named.filter((entry): entry is [string, Value] => entry[1] !== null));
}

/** The customer that these groups of an answer name. Reading them as the NB will keeps both hubs in agreement. */
export function customerInDraft({ request, now }: Dossier, groups: readonly SegmentDraft[]): Record<string, Value> {
  const segments = [request.segments[0]!, ...groups.map((draft) => ({ ...draft, position: 0, text: '' }))];
  return customerIn({ segments, recipient: request.sender, nachrichtendatum: now });
}

/** Whether a 55013 says that the customer is a Haushaltskunde. */
export function namesHaushaltskunde({ segments }: ProcessMessage): boolean {
  return segments.some((one) => one.tag === 'CCI' && component(one, 2) === 'Z15');
}
