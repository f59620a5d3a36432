import 'reflect-metadata';
import { registerEnumType } from 'type-graphql';
import { FUNKTIONEN, MARKTROLLEN, OBJEKTTYPEN } from '../../katalog/market.js';
import { TRANSAKTIONSGRUENDE } from '../../katalog/transaktionsgruende.js';

type Values = readonly string[] | Readonly<Record<string, string | undefined>>;

/** An enum whose values are their own names. `values` lists them, or maps each to its description. */
export function enumOf(name: string, description: string | undefined, values: Values): object {
  const entries = Array.isArray(values) ? values.map((value) => [value, undefined]) : Object.entries(values);
  const enumObject = Object.fromEntries(entries.map(([value]) => [value, value]));
  const valuesConfig = Object.fromEntries(entries.map(([value, text]) => [value, { description: text }]));
  registerEnumType(enumObject, { name, description, valuesConfig });
  return enumObject;
}

/** An enum of the catalogue, each of whose values stands for a UTILMD code. */
export function enumOfCodes(
  name: string,
  values: Readonly<Record<string, { code: string; description?: string }>>,
): object {
  const described = Object.entries(values).map(([value, { code, description }]) => {
    return [value, [description, code && `UTILMD: ${code}.`].filter(Boolean).join(' ') || undefined];
  });
  return enumOf(name, undefined, Object.fromEntries(described));
}

export const ObjekttypEnum = enumOf('Objekttyp', 'The kinds of object that the hub keeps.', OBJEKTTYPEN);

export const MarktrolleEnum = enumOf('Marktrolle', 'The role in which a Marktpartner acts.', MARKTROLLEN);

export const FunktionEnum = enumOf(
  'Funktion',
  'What a party is to one object at one instant. It decides what the party reads and writes there.',
  FUNKTIONEN,
);

export const TransaktionsgrundEnum = enumOfCodes('Transaktionsgrund', TRANSAKTIONSGRUENDE);

const STORED = {
  APPLIED: 'The hub has stored it and it is in force, unless a newer statement covers it.',
  HELD: 'The hub has stored it. It comes into force unasked when the assignment or request that it needs arrives.',
  RECORDED: 'The hub has stored it. It is of a kind that changes no value.',
  REJECTED: 'It has an error and changes nothing. Correct it and send it again under the same number.',
};

export const VorgangStatusEnum = enumOf('VorgangStatus', 'Where a Vorgang stands today.', STORED);

export const ReceiptStatusEnum = enumOf('ReceiptStatus', 'What the hub did with a Vorgang.', {
  ...STORED,
  DUPLICATE: 'The hub already has the same content from this sender under this number.',
});
