import type { Objekttyp } from '../../src/katalog/market.js';
import { stammdatenOf } from '../../src/katalog/stammdaten/index.js';
import type { ValueType } from '../../src/katalog/value-type.js';
import { BK_A, maloId, NB, neloId, srId, trancheId } from '../support/messages/index.js';

const IDS: Record<string, string> = {
  MARKTLOKATION: maloId(1),
  NETZLOKATION: neloId(1),
  STEUERBARE_RESSOURCE: srId(1),
  TRANCHE: trancheId(1),
};
const TEXTS = ['Müller; "&" Co', '=1+1', 'a|b', "'-x,@y", '[1]'];

/** The n-th value of a type, with every field. Thirty of them go through all names of every enum. */
export function sample(type: ValueType, n: number): any {
  const nth = <T>(values: readonly T[]) => values[n % values.length];
  switch (type.kind) {
    case 'text':
      if (type.spelling) return type.spelling.example;
      return type.format ? { EIC: BK_A, OBIS: '1-1:1.8.0' }[type.format] : nth(TEXTS)!.slice(0, type.maxLength).trim();
    case 'decimal':
      return nth(['11.5', '1.234', '100']);
    case 'int':
      return type.max;
    case 'boolean':
      return n % 2 === 0;
    case 'instant':
      return Date.parse('2026-07-01T00:00:00+02:00');
    case 'marktpartner':
      return NB;
    case 'lokation':
      return IDS[type.objekttyp];
    case 'enum':
      return nth(type.allowed ?? Object.keys(type.values));
    case 'list':
      return [sample(type.item, n)];
    case 'record':
      return Object.fromEntries(Object.entries(type.fields).map(([name, field]) => [name, sample(field.type, n)]));
  }
}

/** Every Stammdatum of a type, as the hub keeps it. */
export function sampleValues(objekttyp: Objekttyp, n: number) {
  const values: Record<string, any> = {};
  for (const { path, type, within, perOrder } of stammdatenOf(objekttyp)) {
    const key = within ? values[within][0].geraetenummer : perOrder && `${NB}/ORDER`;
    values[path] = key ? { [key]: sample(type, n) } : sample(type, n);
  }
  return values;
}
