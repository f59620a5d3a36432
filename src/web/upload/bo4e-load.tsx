import { useState, type ReactNode } from 'react';
import { ZUORDNUNG_PATHS } from '../hub/catalogue.js';
import { useHub } from '../hub/hub-context.js';
import { marktpartnerError } from '../parts/marktpartner.js';
import { PartnerField } from '../parts/partner.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { LoadForm } from './load-form.js';

const ROLLEN = ['NB', 'LF', 'MSB'] as const;

/** BO4E has no columns to map, but leaves parties unsaid. */
export function Bo4eLoad({ file }: { file: File }): ReactNode {
  const { viewer } = useHub();
  const [parties, setParties] = useState<Record<string, string>>({});
  const isSound = Object.values(parties).every((id) => id === '' || !marktpartnerError(id));
  return (
    <LoadForm load={{ route: 'bo4e', file, parameters: parties }} isSound={isSound} needsDate={false}>
      {ROLLEN.filter((rolle) => rolle !== viewer.rolle).map((rolle) => {
        const path = ZUORDNUNG_PATHS[rolle]!;
        return (
          <PartnerField
            key={rolle}
            label={labelOf(path)}
            description={t('Für Objekte ohne eigenen', 'For objects without their own')}
            w={190}
            rolle={rolle}
            value={parties[path] ?? ''}
            onChange={(id) => setParties({ ...parties, [path]: id })}
          />
        );
      })}
    </LoadForm>
  );
}
