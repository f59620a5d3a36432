import { readFileSync } from 'node:fs';
import { describe, expect, expectTypeOf, test } from 'vitest';
import { describeWithShared } from '../../../test/support/shared.js';
import { readTsv } from '../../../test/support/values.js';
import { readVbTable } from '../../../test/support/vb-table.js';
import { qualifierOf, GROUP_KEYS } from '../groups.js';
import { ROLLE_OF } from '../market.js';
import { CHANGE_PIDS } from '../pids/change-pids.js';
import { PRODUKTE } from '../produkte.js';
import { searchKey, searchTexts } from '../search.js';
import type { EnumType, RecordType, ValueType } from '../value-type.js';
import { carriedBy, findStammdatum, STAMMDATEN, type StammdatenOf } from './index.js';

const sorted = (items: Iterable<string>) => [...new Set(items)].toSorted();

function namedTypes(type: ValueType): (EnumType | RecordType)[] {
  if (type.kind === 'list') return namedTypes(type.item);
  if (type.kind === 'record') return [type, ...Object.values(type.fields).flatMap((field) => namedTypes(field.type))];
  return type.kind === 'enum' ? [type] : [];
}

describe('the catalogue', () => {
  const types = STAMMDATEN.flatMap(({ type }) => namedTypes(type));

  test('declares each path once', () => {
    expect(sorted(STAMMDATEN.map(({ objekttyp, path }) => `${objekttyp}.${path}`))).toHaveLength(STAMMDATEN.length);
  });

  test('gives one name to one shape, since each becomes a GraphQL type', () => {
    const shapes = new Map<string, string>();
    for (const type of types) {
      const shape = JSON.stringify(type, (key, value) => (key === 'allowed' ? undefined : value));
      expect(shapes.get(type.name) ?? shape, type.name).toBe(shape);
      shapes.set(type.name, shape);
    }
  });

  test('gives each enum value a code of its own, and a name that is no bare code', () => {
    for (const { name, values } of types.filter((type) => type.kind === 'enum')) {
      expect(sorted(Object.values(values).map(({ code }) => code)), name).toHaveLength(Object.keys(values).length);
      expect(Object.keys(values).filter((key) => /^[EZ][A-Z\d]\d$/.test(key))).toEqual([]);
    }
  });

  test("keeps all that a supplier is responsible for to that supplier's supply", () => {
    const ofSuppliers = STAMMDATEN.filter(({ verantwortlich }) => verantwortlich.some((f) => ROLLE_OF[f] === 'LF'));
    expect(ofSuppliers.filter(({ perSupply }) => !perSupply)).toEqual([]);
  });

  test('marks every name and address as personal', () => {
    const inNad = STAMMDATEN.filter(({ utilmd }) => utilmd?.group.startsWith('NAD') && utilmd.group !== 'NAD+VY');
    expect(inNad.filter(({ personal }) => !personal)).toEqual([]);
  });

  test('lets only the Verantwortlicher send a Stammdatum, and gives it a place wherever it has a PID', () => {
    for (const { path, pids, verantwortlich, utilmd } of STAMMDATEN) {
      for (const pid of pids)
        expect(
          verantwortlich.map((f) => ROLLE_OF[f]),
          path,
        ).toContain(CHANGE_PIDS.get(pid)?.sender);
      expect(utilmd !== undefined, path).toBe(pids.length > 0);
    }
  });

  test('knows what a PID covers in each version', () => {
    const paths = (version: 'S2.1' | 'S2.2') => carriedBy('55616', version).map(({ path }) => path);
    expect(paths('S2.1')).not.toContain('bilanzkreis');
    expect(paths('S2.1').filter((path) => !paths('S2.2').includes(path))).toEqual(['verbrauchsnutzungen']);
    expect(paths('S2.2').filter((path) => !paths('S2.1').includes(path))).toEqual(['technischeEinrichtungen']);
  });

  test('carries static types', () => {
    const menge: StammdatenOf<'MARKTLOKATION'>['veranschlagteJahresmenge'] = { wert: '4100', einheit: 'KWH' };
    expectTypeOf<StammdatenOf<'MARKTLOKATION'>['prognosegrundlage']>().toEqualTypeOf<'WERTE' | 'PROFILE'>();
    expect(searchTexts(findStammdatum('MARKTLOKATION', 'veranschlagteJahresmenge')!, 'ort', menge)).toEqual([]);
  });
});

describe('search terms', () => {
  test('come from a plain value, a record and the items of a list', () => {
    const keysOf = (objekttyp, path, field, value) =>
      searchTexts(findStammdatum(objekttyp, path)!, field, value).map((text) => searchKey(field, text));
    expect(keysOf('TRANCHE', 'bilanzkreis', 'bilanzkreis', '11XBEISPIEL----A')).toEqual(['11XBEISPIEL----A']);
    const anschrift = { strasse: 'Am Deich', postleitzahl: '99999', ort: 'X' };
    expect(keysOf('MARKTLOKATION', 'anschrift', 'postleitzahl', anschrift)).toEqual(['99999']);
    expect(keysOf('MARKTLOKATION', 'anschrift', 'strasse', anschrift)).toEqual(['amdeich']);
    expect(keysOf('MARKTLOKATION', 'anschrift', 'hausnummer', anschrift)).toEqual([]);
    const zaehler = [{ geraetenummer: '1 abc 01' }, { geraetenummer: '2' }];
    expect(keysOf('MESSLOKATION', 'zaehler', 'geraetenummer', zaehler)).toEqual(['1ABC01', '2']);
  });

  test.each(['Mühlenstraße', 'Muehlenstr.', 'MÜHLEN-STRASSE', 'Mühlen Str'])('%s is the same street', (street) => {
    expect(searchKey('strasse', street)).toBe('muehlenstrasse');
  });
});

describeWithShared('vb-table.tsv', 'the V/B table', (path) => {
  const rows = readVbTable(path);

  test('has 98 rows beside the three of the bundle', () => expect(rows).toHaveLength(98));

  test.each(rows)('$objekttyp: $name', ({ objekttyp, fields, pids, answerPids, segments }) => {
    const declared = fields.map((field) => {
      const stammdatum = findStammdatum(objekttyp, field.path)!;
      expect(sorted(stammdatum.verantwortlich)).toEqual(sorted(field.verantwortlich));
      expect(sorted(stammdatum.berechtigt)).toEqual(sorted(field.berechtigt));
      if (stammdatum.utilmd) expect(segments).toContain(stammdatum.utilmd.group.replace('IDE', 'FTX'));
      return stammdatum;
    });
    expect(sorted(declared.flatMap((each) => [...each.pids, ...(each.orders ?? [])]))).toEqual(pids);
    const answers = declared.flatMap((each) => each.pids.map((pid) => CHANGE_PIDS.get(pid)!.answerPid!));
    expect(sorted(answers)).toEqual(answerPids.filter((pid) => pid.startsWith('55')));
  });

  test("lacks only the hub's own links and states, and two that are new in S2.2", () => {
    const inTable = new Set(
      rows.flatMap(({ objekttyp, fields }) => fields.map((f) => findStammdatum(objekttyp, f.path))),
    );
    expect(sorted(STAMMDATEN.filter((each) => !inTable.has(each)).map((each) => each.path))).toEqual([
      'energierichtung',
      'kundenanlage',
      'marktlokation',
      'netzbetreiber',
      'status',
      'technischeEinrichtungen',
      'tranche',
    ]);
  });
});

describeWithShared('codes/produkte-55001.json', 'the products of an Anmeldung', (path) => {
  test('are all known, each with its Eigenschaften', () => {
    const known = new Map(Object.values(PRODUKTE).map(({ code, eigenschaften = {} }) => [code, eigenschaften]));
    for (const { code, eigenschaften } of JSON.parse(readFileSync(path, 'utf8'))) {
      expect(known.has(code), code).toBe(true);
      expect(sorted(Object.keys(known.get(code)!))).toEqual(sorted(eigenschaften.map((one: any) => one.code)));
    }
  });
});

describeWithShared('change-pids.tsv', 'the change PIDs', (path) => {
  const rows = readTsv(path);
  const changes = rows.filter(({ kind }) => kind === 'change');
  const roles = (cell = '') =>
    sorted(
      cell
        .replace('weiterer ', '')
        .replace(/NB[AN]/g, 'NB')
        .replace('ÜNB', 'UENB')
        .split('/'),
    );

  test('are all known', () => expect(sorted(CHANGE_PIDS.keys())).toEqual(sorted(changes.map(({ pid }) => pid!))));

  test.each(changes.filter(({ receiver }) => receiver !== 'UBA'))('$pid', (row) => {
    const change = CHANGE_PIDS.get(row.pid!)!;
    expect([change.sender]).toEqual(roles(row.sender));
    expect(sorted(change.recipients)).toEqual(roles(row.receiver));
    expect(change.weitererMsb ?? false).toBe(row.receiver === 'weiterer MSB');
    expect(change.reasons.join(' ')).toBe(row.sts7_reason);
    expect(change.answerPid ?? '').toBe(row.answer_pid);
    expect(sorted(Object.values(change.ebd)).join(' ')).toBe(row.answer_ebd);
    if (change.kind !== 'values') return;
    const used = new Set(
      change.versions.flatMap((version) => carriedBy(change.pid, version).map((s) => s.utilmd!.group)),
    );
    const answer = rows.find(({ pid }) => pid === change.answerPid)!;
    for (const key of GROUP_KEYS.filter((each) => used.has(each) && each !== 'IDE' && each !== 'SEQ+ZH6')) {
      expect(row.groups).toContain(key.slice(4));
      expect(answer.groups).toContain(
        sorted([qualifierOf(key, 'ERWARTET')!, qualifierOf(key, 'IM_SYSTEM_VORHANDEN')!]).join('/'),
      );
    }
  });
});
