import { checkEic } from '../../domain/value-rules/eic.js';
import type { Hub } from '../hub/hub-context.js';
import { slipInId } from '../parts/ids.js';
import { marktpartnerError } from '../parts/marktpartner.js';
import { noDate, parseDate } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import {
  EIC_FILTERS,
  FILTERS,
  PARTNER_FILTERS,
  pathOfFilter,
  typesFor,
  type Criteria,
  type FilterName,
} from './criteria.js';

export type Faults = Partial<Record<FilterName | 'isEmpty' | 'at', string>>;

/** What keeps a search from ever finding anything, by the field that has to change. */
export function faultsOf({ at, filter }: Criteria, hub: Pick<Hub, 'schema' | 'catalogue'>): Faults {
  const faults: Faults = {};
  if (at && !parseDate(at)) faults.at = noDate(at);
  for (const name of FILTERS) {
    const fault = filter[name] && faultOfValue(name, String(filter[name]));
    if (fault) faults[name] = fault;
  }
  const needed = FILTERS.filter((name) => filter[name]).map(pathOfFilter);
  const both = filter.isEmpty?.find((path) => needed.some((other) => `${other}.`.startsWith(`${path}.`)));
  if (both) {
    faults.isEmpty = t(
      `${labelOf(both)} kann nicht leer sein und zugleich einen Wert haben.`,
      `${labelOf(both)} cannot be empty and have a value as well.`,
    );
  } else if (typesFor(filter, hub).length === 0) {
    faults.isEmpty = t(
      'Keine Art von Lokation hat all diese Stammdaten.',
      'No type of Lokation has all these Stammdaten.',
    );
  }
  return faults;
}

function faultOfValue(name: FilterName, value: string): string | undefined {
  if (PARTNER_FILTERS.includes(name)) return marktpartnerError(value);
  if (EIC_FILTERS.includes(name) && value.replace(/\s/g, '').length !== 16)
    return t('Ein EIC hat 16 Zeichen.', 'An EIC has 16 characters.');
  if (name === 'postleitzahl' && !/^\d{5}$/.test(value))
    return t('Eine PLZ hat 5 Ziffern.', 'A postcode has 5 digits.');
  return undefined;
}

/**
 * Why a search that has found nothing proves nothing. It is asked only then, since the hub may hold a code with a wrong check
 * character, and a role may read more than the V/B table gives it.
 */
export function doubtOf({ text, filter }: Criteria, { viewer, rows }: Hub): string | undefined {
  const eic = EIC_FILTERS.map((name) => filter[name]?.replace(/\s/g, '').toUpperCase()).find(
    (code) => code && checkEic(code, '').length > 0,
  );
  if (eic) {
    return t(
      `Das Prüfzeichen von ${eic} stimmt nicht. Suchen Sie nach einem Tippfehler.`,
      `The check character of ${eic} is wrong. Look for a typing error.`,
    );
  }
  const valued = FILTERS.filter((name) => filter[name] && !PARTNER_FILTERS.includes(name)).map(pathOfFilter);
  const withheld = [...valued, ...(filter.isEmpty ?? [])].find((path) => {
    const own = rows.filter((row) => `${path}.`.startsWith(`${row.path}.`));
    const readers = own.flatMap(({ verantwortlich, berechtigt }) => [...verantwortlich, ...berechtigt]);
    return viewer.rolle && own.length > 0 && !readers.some(({ rolle }) => rolle === viewer.rolle);
  });
  if (!withheld) return slipInId(text);
  return t(
    `Ihre Rolle darf „${labelOf(withheld)}“ nicht lesen. Ein Filter darauf findet deshalb nie etwas.`,
    `Your role may not read "${labelOf(withheld)}", so a filter on it never finds anything.`,
  );
}
