import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fuzzOptions } from '../../test/support/fuzz.js';
import { all, has, is } from './muss-conditions.js';
import { mussIf, type RuleValues, type MussRule, type Setting } from './muss-rule.js';
import { findStammdatum, STAMMDATEN, stammdatenOf } from './stammdaten/index.js';
import type { RuledType, Stammdatum } from './stammdatum.js';
import type { Value, ValueType } from './value-type.js';
import { FORMAT_VERSIONS } from './versions.js';

type Shape = Readonly<Record<string, { type: ValueType }>>;
type Choose = <T>(from: readonly T[]) => T;

/** Texts on which rules branch. */
const TEXTS = ['1-1:1.8.0', '1-1:1.8.1', '1-1:1.9.1', '1-1:1.29.0', '1-02-0-002', '1-08-1-001'];

function valueOf(type: ValueType, choose: Choose): Value {
  if (type.kind === 'record') return strictRecord(type.fields, choose) as Value;
  if (type.kind === 'list') return Array.from({ length: choose([1, 2]) }, () => valueOf(type.item, choose));
  if (type.kind === 'enum') return choose(Object.keys(type.values));
  return choose<Value>(type.kind === 'boolean' ? [true, false] : TEXTS);
}

/** A record that makes up each declared field as it is read, and throws on any other name. */
function strictRecord(shape: Shape, choose: Choose): RuleValues {
  return new Proxy<Record<string, Value | undefined>>(
    {},
    {
      get(made, name) {
        if (typeof name === 'symbol' || name in made) return Reflect.get(made, name);
        if (!shape[name]) throw new Error(`reads ${name}, which is not declared`);
        return (made[name] = choose([true, true, false]) ? valueOf(shape[name].type, choose) : undefined);
      },
    },
  );
}

function fieldsIn(
  type: RuledType,
  path: string,
): { path: string; type: ValueType; muss: MussRule; siblings?: Shape }[] {
  if (type.kind === 'list') return fieldsIn(type.item, path);
  if (type.kind !== 'record') return [];
  return Object.entries(type.fields).flatMap(([name, field]) => [
    { ...field, path: `${path}.${name}`, siblings: type.fields },
    ...fieldsIn(field.type, `${path}.${name}`),
  ]);
}

/** Runs the rules of a Stammdatum and of its fields on random values, and returns what they throw. */
function misreadings(stammdatum: Stammdatum): string[] {
  const { objekttyp, pids, within } = stammdatum;
  const { seed, numRuns } = fuzzOptions(300);
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 1009 });
  let drawn = 0;
  const choose: Choose = (from) => from[(numbers[drawn % 1009]! + Math.floor(drawn++ / 1009)) % from.length]!;
  const shape = Object.fromEntries(stammdatenOf(objekttyp).map((one) => [one.path, one]));
  const item = within ? fieldsIn(findStammdatum(objekttyp, within)!.type, within)[0]!.siblings : undefined;
  const found = new Set<string>();
  for (const { path, type, muss, siblings } of [
    { ...stammdatum, siblings: item },
    ...fieldsIn(stammdatum.type, stammdatum.path),
  ]) {
    for (let run = 0; run < numRuns; run++) {
      const setting: Setting = {
        pid: choose(pids),
        version: choose(FORMAT_VERSIONS),
        ergaenzung: choose(['ZW3', 'ZW4', 'ZW5'] as const),
        values: strictRecord(shape, choose),
      };
      const own = siblings ? strictRecord(siblings, choose) : setting.values;
      try {
        for (const ask of [muss.when, muss.optional, muss.otherwise]) ask?.(own, setting);
        muss.fault?.(valueOf(type, choose), own, setting);
      } catch (error) {
        found.add(`${objekttyp} ${path} ${(error as Error).message}`);
      }
    }
  }
  return [...found];
}

test('no Muss rule reads a Stammdatum or a field that is not declared', () => {
  expect(STAMMDATEN.flatMap(misreadings)).toEqual([]);
});

test('a misspelt path is found, even behind another condition', () => {
  const muss = mussIf(all(is('prognosegrundlage', 'PROFILE'), has('prognosedetail')));
  expect(misreadings({ ...findStammdatum('MARKTLOKATION', 'regelzone')!, muss })).toEqual([
    'MARKTLOKATION regelzone reads prognosedetail, which is not declared',
  ]);
});

test('the Zählzeit of an OBIS-Kennzahl is Muss where the OBIS data has several tariffs', () => {
  const { path, type } = findStammdatum('MARKTLOKATION', 'obisDaten.lf')!;
  const { muss } = fieldsIn(type, '').find((field) => field.path === '.zaehlzeitregister')!;
  const tariffs = [{ obisKennzahl: '1-1:1.9.1' }, { obisKennzahl: '1-1:1.9.2' }];
  const asked = (items: Value) =>
    muss.when!(tariffs[0]!, { pid: '55650', version: 'S2.1', ergaenzung: 'ZW4', values: { [path]: items } });
  expect([asked(tariffs), asked(tariffs.slice(0, 1))]).toEqual([true, false]);
});
