import { Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { describeDifference } from '../hub/difference.js';
import { gql, type DatenblockFragment } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { partsOf, summaryOf, type Fields } from '../hub/values.js';
import { Facts, ValueText } from '../parts/value.js';
import { describePeriod, formatPeriod } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';

gql(`fragment Datenblock on Datenblock { qualitaet objekttyp from until produkte werte { stammdatum value } }`);

function Block({ heads, facts }: { heads: readonly unknown[]; facts: [string, ReactNode][] }): ReactNode {
  return (
    <Stack gap={4} className="breakable">
      <p className="caption">{heads.filter(Boolean).join(' · ')}</p>
      <Facts facts={facts} />
    </Stack>
  );
}

/** The Stammdaten of a UTILMD Vorgang, by quality, object and period. */
export function Daten({ daten }: { daten: readonly DatenblockFragment[] }): ReactNode {
  const { catalogue } = useHub();
  const qualities = {
    BESTELLT: t('Bestellt', 'Ordered'),
    GUELTIG: t('Gültig', 'Valid'),
    INFORMATIV: t('Zur Information', 'For information'),
    ERWARTET: t('Erwartet', 'Expected'),
    IM_SYSTEM_VORHANDEN: t('Im System des Absenders', "In the sender's system"),
  };
  return daten.map(({ qualitaet, objekttyp, from, until, produkte, werte }, index) => {
    // The facts of the message name the products of a Produktpaket.
    if (produkte && !objekttyp) return null;
    const kind = catalogue.get(objekttyp!)!;
    const facts = (werte ?? []).map(({ stammdatum, value }): [string, ReactNode] => [
      labelOf(stammdatum),
      <ValueText key={stammdatum} kind={kind} path={stammdatum}>
        {describeDifference(kind, stammdatum, value)}
      </ValueText>,
    ]);
    if (produkte) facts.push([t('Produkte', 'Products'), produkte.join(', ')]);
    const none = !werte && !produkte && t('keine Daten', 'no data');
    const heads = [
      qualities[qualitaet],
      objekttyp && labelOf(objekttyp),
      from && describePeriod({ from, until }),
      none,
    ];
    return <Block key={index} heads={heads} facts={facts} />;
  });
}

/** The values of a push, by period. `push` is its input as JSON, which for a rejected one may be anything. */
export function Pushed({ push }: { push: string }): ReactNode {
  const kinds = [...useHub().catalogue.values()];
  const { zeitscheiben } = (JSON.parse(push) ?? {}) as Fields;
  if (!Array.isArray(zeitscheiben)) return null;
  return zeitscheiben.map((zeitscheibe: Fields | null, index) => {
    const kind = kinds.find(({ field }) => zeitscheibe?.[field]);
    const { from, until, untilNextChange } = zeitscheibe ?? {};
    if (!kind || typeof from !== 'number') return null;
    const values = zeitscheibe![kind.field] as Fields;
    const stated = new Map(partsOf(values, kind.input).map(({ name, value, type }) => [name, summaryOf(value, type)]));
    const period = formatPeriod(from, typeof until === 'number' ? until : Infinity);
    return (
      <Block
        key={index}
        heads={[
          labelOf(kind.objekttyp),
          period,
          untilNextChange && t('bis zur nächsten Änderung', 'until the next change'),
        ]}
        facts={Object.keys(values).map((name) => [
          labelOf(name),
          <ValueText key={name} kind={kind} path={name}>
            {stated.get(name) ?? t('geleert', 'cleared')}
          </ValueText>,
        ])}
      />
    );
  });
}
