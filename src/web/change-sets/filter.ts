import { addDays, parseInstant, formatInstant } from '../../domain/time.js';
import type { ChangeSetFilter, ChangeSetKind } from '../hub/gql.js';
import { marktpartnerError } from '../parts/marktpartner.js';
import { noDate, parseDate } from '../text/format.js';
import { t } from '../text/language.js';
import { kindLabels } from './change-set.js';

type Parameters = Readonly<Record<string, string | undefined>>;

/** The filter that the page's address asks for, but for the object, and why it could match nothing. `to` is the last day. */
export function filterOf({ from, to, kind, actor, sender, name }: Parameters): {
  filter: ChangeSetFilter;
  faults: Parameters;
} {
  const [first, last] = [from, to].map((text) => (text ? parseDate(text) : undefined));
  const isReversed = first && last && last < first;
  const faults = {
    from: first === null ? noDate(from!) : undefined,
    to: last === null ? noDate(to!) : isReversed ? t('Liegt vor dem Beginn.', 'It lies before the start.') : undefined,
    kind:
      kind && !Object.hasOwn(kindLabels(), kind) ? t('Diese Art gibt es nicht.', 'There is no such kind.') : undefined,
    sender: sender && marktpartnerError(sender),
  };
  const until = last ? formatInstant(addDays(parseInstant(last)!, 1)) : undefined;
  return { filter: { from: first ?? undefined, until, kind: kind as ChangeSetKind, actor, sender, name }, faults };
}
