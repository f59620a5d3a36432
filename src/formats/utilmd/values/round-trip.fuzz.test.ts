import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fuzzOptions } from '../../../../test/support/fuzz.js';
import { segmentsOf, textOf, VALUE_CHANGES } from '../../../../test/support/values.js';
import { FOREVER } from '../../../domain/period.js';
import type { Values } from '../../../domain/statement.js';
import { checkValue } from '../../../domain/value-rules/check-value.js';
import type { Quality } from '../../../katalog/groups.js';
import type { Objekttyp } from '../../../katalog/market.js';
import type { ValueType } from '../../../katalog/value-type.js';
import { layoutOf, type Entry } from './layout.js';
import { readValues } from './read-values.js';
import { writeValues } from './write-values.js';

const RECIPIENT = '9900000000028';
const ORDER = 'MSG1/V?1';
const IDS: Record<string, string> = {
  NETZLOKATION: 'E1688117482',
  STEUERBARE_RESSOURCE: 'C816417ST77',
  TRANCHE: '51238696781',
};
const PERIODS = new Map([
  ['1', { from: 1000, until: 2000 }],
  ['2', { from: 2000, until: FOREVER }],
]);

/** The fields that UTILMD can state only together with another, each with the field that it needs. */
const NEEDS: Record<string, string> = {
  vorname: 'nachname',
  auspraegung: 'typ',
  faktor: 'typ',
  nachkommastellen: 'vorkommastellen',
  inbetriebsetzung: 'nutzung',
  einordnungParagraf14a: 'nutzung',
};

function consistent(given: Record<string, any>) {
  const record = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  if (record.firma) delete record.nachname;
  if (!record.firma && !record.nachname) for (const key of ['titel', 'zusatz1', 'zusatz2']) delete record[key];
  for (const [key, needed] of Object.entries(NEEDS)) if (!record[needed]) delete record[key];
  if (record.prognosegrundlage !== 'PROFILE')
    for (const key of ['prognosedetails', 'prognosedetailUenb']) delete record[key];
  return record;
}

/** Values of a type, with the fields that have a place among `names`. */
function arbitrary(type: ValueType, name: string, names: string[]): fc.Arbitrary<any> {
  switch (type.kind) {
    case 'text':
      if (type.spelling) return fc.constant(type.spelling.example);
      return fc
        .string({
          unit: fc.constantFrom(..."aZ0ü -?+:'/"),
          minLength: 1,
          maxLength: Math.min(type.maxLength!, 180),
          size: 'max',
        })
        .filter((text) => text.trim() !== '')
        .map((text) => (type.format ? text.trim().toUpperCase() : text));
    case 'decimal':
      return fc.nat(Math.min(type.max ?? 1e6, 1e6) * 100).map((cents) => String(cents / 100));
    case 'int':
      return fc.integer({ min: type.min, max: type.max });
    case 'boolean':
      return fc.boolean();
    case 'marktpartner':
      return fc.constantFrom('9900000000011', '4000000000013');
    case 'lokation':
      return fc.constant(IDS[type.objekttyp]);
    case 'instant':
      throw new Error('No segment holds an instant.');
    case 'enum':
      return fc.constantFrom(...(type.allowed ?? Object.keys(type.values)));
    case 'list':
      return fc.uniqueArray(arbitrary(type.item, name, names), {
        minLength: 1,
        maxLength: 3,
        selector: (item) => (type.key ? item[type.key] : item),
      });
    case 'record': {
      if (type.name === 'Termin') {
        const [monat, woche] = [fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 4 })];
        return fc
          .oneof(
            fc.record({ monat, tag: fc.integer({ min: 1, max: 28 }) }),
            fc.record({ monat, woche, bisMonat: monat, bisWoche: woche }),
          )
          .map(consistent);
      }
      const fields = Object.entries(type.fields)
        .filter(([key]) => names.some((placed) => `${placed}.`.startsWith(`${name}.${key}.`)))
        .map(([key, field]) => {
          const value = arbitrary(field.type, `${name}.${key}`, names);
          return [key, field.required ? value : fc.option(value, { nil: undefined })];
        });
      return fc
        .record(Object.fromEntries(fields))
        .map(consistent)
        .filter((record) => Object.keys(record).length > 0);
    }
  }
}

function onePeriod(entries: Entry[]) {
  const parts = entries.map(({ stammdatum: { path, type }, patterns }) => {
    const names = patterns.flatMap(({ holes }) => holes.map(({ name }) => name));
    return [path, fc.option(arbitrary(type, path, names), { nil: undefined })];
  });
  return fc.record(Object.fromEntries(parts)).map(consistent);
}

/** A period's values as the hub keeps them. What a Vorgang says once for all its periods is taken from the first. */
function kept(entries: Entry[], own: Record<string, any>, first: Record<string, any>): Values {
  const pairs = entries.flatMap(({ stammdatum: { path, type, within, perOrder, onlyOnChange }, placement }) => {
    const once = placement.oldestOnly || placement.ownPeriod || placement.group === 'IDE';
    let value = (once ? first : own)[path] ?? null;
    if (value && placement.ownPeriod) value = value.map((item: object) => ({ ...item, ...PERIODS.get('1') }));
    expect(checkValue(type, value, path)).toEqual({ value, problems: [] });
    if (within) value = value !== null && own[within] ? { [own[within].at(-1).geraetenummer]: value } : null;
    if (perOrder) value = { [`${RECIPIENT}/${ORDER}`]: value };
    return value === null && onlyOnChange ? [] : [[path, value]];
  });
  return Object.fromEntries(pairs);
}

test.each(VALUE_CHANGES)('what a $pid $version carries is read as it was written, in every quality', (change) => {
  const { version, objekttypen } = change;
  for (const quality of ['GUELTIG', 'ERWARTET', 'IM_SYSTEM_VORHANDEN', 'INFORMATIV'] satisfies Quality[]) {
    const pid = quality === 'GUELTIG' || quality === 'INFORMATIV' ? change.pid : change.answerPid!;
    const zeitraumIds = quality === 'INFORMATIV' || change.pid === '55691' ? [''] : ['1', '2'];
    const options = {
      pid,
      version,
      quality,
      zeitraumIds,
      periods: PERIODS,
      recipient: RECIPIENT,
      order: ORDER,
      decimalMark: '.',
    };
    const entriesOf = (objekttyp: Objekttyp) =>
      layoutOf(pid, version, quality).entries.filter(({ stammdatum }) => stammdatum.objekttyp === objekttyp);
    const objects = fc.tuple(
      ...objekttypen.map((objekttyp) => fc.tuple(...zeitraumIds.map(() => onePeriod(entriesOf(objekttyp))))),
    );

    const property = fc.property(objects, (generated) => {
      const values = new Map(
        generated.map((periods, object) => {
          const objekttyp = objekttypen[object]!;
          return [
            objekttyp,
            new Map(periods.map((own, index) => [zeitraumIds[index]!, kept(entriesOf(objekttyp), own, periods[0]!)])),
          ];
        }),
      );
      const { texts, references, groups } = writeValues(values, options);
      expect(readValues(segmentsOf([...texts, ...references, ...groups].map(textOf)), options)).toEqual({
        values,
        problems: [],
      });
    });
    fc.assert(property, fuzzOptions(quality === 'GUELTIG' ? 10 : 2));
  }
});
