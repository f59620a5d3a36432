import { readValues } from '../../../formats/utilmd/values/read-values.js';
import { versionInForce } from '../../../formats/utilmd/version-in-force.js';
import { CUSTOMER_CHANGE } from '../../../katalog/pids/zuordnung-pids.js';
import type { Value } from '../../../katalog/value-type.js';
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
