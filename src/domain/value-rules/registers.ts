import type { Value, ValueType } from '../../katalog/value-type.js';
import { flatMap } from '../groups.js';
import { parseObis, type Obis } from './obis.js';

/** An item of any list of OBIS data or Zählwerke. */
export interface Register extends Obis {
  obisKennzahl: string;
  zaehler?: string;
  gateway?: string;
  konfigurationsId?: string;
  zaehlzeitdefinition?: string;
}

const ZAEHLERSTAND = 8;

/** The registers in a list of OBIS data; none for any other value. Malformed codes are left to `checkFormats`. */
export function registersIn(type: ValueType, value: Value): Register[] {
  if (type.kind !== 'list' || type.item.kind !== 'record' || !type.item.fields.obisKennzahl) return [];
  return flatMap(value as readonly Omit<Register, keyof Obis>[], (item) => {
    const obis = parseObis(item.obisKennzahl);
    return obis ? [Object.assign(obis, item)] : [];
  });
}

export function isZaehlerstand({ messart }: Register): boolean {
  return messart === ZAEHLERSTAND;
}

/** Registers that differ in their tariff only form a package. */
export function packageOf({ medium, kanal, messgroesse, messart }: Register): string {
  return `${medium}-${kanal}:${messgroesse}.${messart}`;
}

export function deviceOf({ zaehler, gateway }: Register): string {
  return JSON.stringify([zaehler, gateway]);
}

export function codesOf(registers: readonly Register[]): string {
  const codes = [...new Set(registers.map(({ obisKennzahl }) => obisKennzahl))];
  return codes.length > 8 ? `${codes.slice(0, 8).join(', ')} and others` : codes.join(', ');
}
