import type { ReactNode } from 'react';
import { groupBy } from '../../domain/groups.js';
import { gql, type ErwartungFragment } from '../hub/gql.js';
import { Deltas } from '../parts/deltas.js';
import { t } from '../text/language.js';

gql(`fragment Erwartung on Erwartung { objekttyp stammdatum from until erwartet imSystem }`);

/** Each period in which the Berechtigter of an Anfrage expects another value than it has. */
export function Erwartungen({ erwartungen }: { erwartungen: readonly ErwartungFragment[] }): ReactNode {
  return [...groupBy(erwartungen, ({ objekttyp }) => objekttyp)].map(([objekttyp, own]) => (
    <Deltas
      key={objekttyp}
      objekttyp={objekttyp}
      sides={[t('Beim Berechtigten', 'The Berechtigter has'), t('Erwartet', 'Expected')]}
      deltas={own.map((one) => ({ ...one, before: one.imSystem, after: one.erwartet }))}
    />
  ));
}
