import { OBJECT_FIELDS } from '../../src/hub/intake/read-push.js';
import { ROLLE_OF } from '../../src/katalog/market.js';
import { findStammdatum } from '../../src/katalog/stammdaten/index.js';
import type { Stammdatum } from '../../src/katalog/stammdatum.js';
import type { ValueType } from '../../src/katalog/value-type.js';
import { BK_B, BK_C, epoch, freshIds, LF_A, LF_B, MSB, MSB_2, NB, NB_2, ROLLEN } from '../support/messages/index.js';
import { RARER } from './rarer.js';
import { household, solarPark, type Said } from './stammdaten.js';

export interface Dice {
  below(limit: number): number;
  pick<T>(among: readonly T[]): T;
}

export interface Scene {
  said: Said[];
}

export const ACTIONS = ['set', 'alter', 'clear'] as const;
export const LOADED_FROM = '2026-01-01';
export const HANDOVER = '2027-01-01';

const PLAIN: Scene[] = [household(LOADED_FROM), solarPark(LOADED_FROM, false), solarPark(LOADED_FROM, true)];
const SCENES = [
  ...PLAIN,
  ...RARER.map(([sender, field, values]) => ({
    said: PLAIN[0]!.said.map((one) =>
      one.sender === sender && one.field === field ? { ...one, values: { ...one.values, ...values } } : one,
    ),
  })),
];

const saidOf = ({ said }: Scene, { objekttyp, verantwortlich }: Stammdatum) =>
  said.find(
    ({ field, sender }) =>
      (OBJECT_FIELDS as any)[field] === objekttyp &&
      verantwortlich.some((funktion) => ROLLE_OF[funktion] === (ROLLEN as any)[sender]),
  );

/** Those in which its Verantwortlicher speaks of such an object. Those with a value for it come more often. */
export function scenesWith(stammdatum: Stammdatum) {
  const possible = SCENES.filter((scene) => saidOf(scene, stammdatum));
  const having = possible.filter((scene) => valueIn(saidOf(scene, stammdatum)!.values, stammdatum) !== undefined);
  return [...PLAIN.filter((scene) => possible.includes(scene)), ...having, ...having];
}

/** Without these, nobody has a role, and so nobody is owed anything. */
const ROLE_GIVING = [
  'lieferant',
  'messstellenbetreiber',
  'uebertragungsnetzbetreiber',
  'lokationsbuendel',
  'marktlokation',
];

/** Whole, or without a few or many of its Stammdaten and of their optional fields. */
export function withGaps({ said }: Scene, dice: Dice): Scene {
  const percent = dice.pick([0, 0, 10, 50]);
  const thin = (type: ValueType | undefined, value: any): any => {
    if (type?.kind === 'list') return value.map((item: any) => thin(type.item, item));
    if (type?.kind !== 'record') return value;
    const stays = (key: string) => type.name === 'Termin' || type.fields[key]?.required || dice.below(200) >= percent;
    const kept = Object.keys(value).filter((key) => value[key] !== undefined && stays(key));
    return kept.length > 0
      ? Object.fromEntries(kept.map((key) => [key, thin(type.fields[key]?.type, value[key])]))
      : value;
  };
  return {
    said: said.map((one) => {
      const typeOf = (key: string) => findStammdatum((OBJECT_FIELDS as any)[one.field], key);
      const kept = Object.keys(one.values).filter((key) => ROLE_GIVING.includes(key) || dice.below(100) >= percent);
      const values = kept.map((key) => [
        key,
        thin(typeOf(key)?.perOrder ? undefined : typeOf(key)?.type, one.values[key]),
      ]);
      return { ...one, values: Object.fromEntries(values) };
    }),
  };
}

/** What all know, and the push that then sets, alters or clears the Stammdatum. */
export function changeOf(
  stammdatum: Stammdatum,
  action: (typeof ACTIONS)[number],
  scene: Scene,
  from: string,
  dice: Dice,
) {
  const said = saidOf(scene, stammdatum)!;
  const handover = { ...said, from: HANDOVER, values: { netzbetreiber: NB_2 } };
  // An object always has an NB, and the next one is announced ahead, with the Paket-ID if that is known.
  if (stammdatum.path === 'netzbetreiber')
    return { load: [...scene.said, { ...said, values: { paketId: dice.pick(['P1', null]) } }], change: handover };
  const value = valueIn(said.values, stammdatum) ?? anyValue(stammdatum.type, dice);
  const was = action === 'set' ? null : value;
  const is = action === 'clear' ? null : action === 'set' ? value : altered(stammdatum.type, value, dice);
  const loaded = { ...said, values: { ...said.values, ...inputOf(said.values, stammdatum, was) } };
  return {
    load: [
      ...scene.said.map((one) => (one === said ? loaded : one)),
      ...(stammdatum.path === 'paketId' ? [handover] : []),
    ],
    change: { ...said, from, values: inputOf(said.values, stammdatum, is) },
  };
}

function valueIn(values: Said['values'], { path, within, perOrder }: Stammdatum) {
  const [name, part] = path.split('.') as [string, string?];
  if (perOrder) return values[name]?.[0].daten;
  return part ? (within ? values[name]?.[0] : values[name])?.[part] : values[name];
}

/** The field of a push that gives the Stammdatum this value, and leaves its neighbours as they are. */
function inputOf(values: Said['values'], { path, within, perOrder }: Stammdatum, value: unknown) {
  const [name, part] = path.split('.') as [string, string?];
  if (perOrder) return { [name]: [{ empfaenger: LF_A, bestellung: 'MSG1/V1', daten: value }] };
  if (within) return { [name]: [{ geraetenummer: '1DEM01', ...values[name]?.[0], [part!]: value }] };
  return { [name]: part ? { ...values[name], [part]: value } : value };
}

const ELSEWHERE = freshIds();

function anyValue(type: ValueType, dice: Dice, name = ''): any {
  switch (type.kind) {
    case 'text':
      if (type.format === 'EIC') return dice.pick([BK_B, BK_C]);
      if (type.format === 'OBIS') return dice.pick(['1-1:1.8.0', '1-1:1.8.1', '1-1:1.9.0', '1-1:1.29.0']);
      if (type.spelling && dice.below(2)) return type.spelling.example;
      if (name === 'postleitzahl') return `0000${dice.below(10)}`;
      return name === 'land' || type.maxLength === 2 ? dice.pick(['DE', 'AT']) : `V0${1 + dice.below(9)}`;
    case 'decimal':
      return String(1 + dice.below(9));
    case 'int':
      return type.min! + dice.below(4);
    case 'instant':
      return epoch(name === 'from' ? '2025-10-01' : '2025-11-01');
    case 'boolean':
      return dice.below(2) === 0;
    case 'marktpartner':
      return dice.pick([NB, LF_A, LF_B, MSB, MSB_2]);
    case 'lokation':
      return { NETZLOKATION: ELSEWHERE.nelo, TRANCHE: ELSEWHERE.tranche }[type.objekttyp as string] ?? ELSEWHERE.sr;
    case 'enum':
      return dice.pick(type.allowed ?? Object.keys(type.values));
    case 'list':
      return [anyValue(type.item, dice, name)];
    case 'record': {
      if (type.name === 'Termin') return { monat: 1 + dice.below(12), tag: 2 };
      const given = Object.entries(type.fields).filter(
        ([, { required }], index) => required || !index || dice.below(2),
      );
      return Object.fromEntries(given.map(([key, field]) => [key, anyValue(field.type, dice, key)]));
    }
  }
}

/** With one field at any depth set, or given another value. */
function altered(type: ValueType, value: any, dice: Dice, name = ''): any {
  if (value === undefined || (type.kind === 'record' && type.name === 'Termin')) return anyValue(type, dice, name);
  if (type.kind === 'list') return value.with(0, altered(type.item, value[0], dice, name));
  if (type.kind === 'record') {
    const key = dice.pick(Object.keys(type.fields));
    return { ...value, [key]: altered(type.fields[key]!.type, value[key], dice, key) };
  }
  return Array.from({ length: 8 }, () => anyValue(type, dice, name)).find((other) => other !== value) ?? value;
}
