import { isFields, type Fields } from '../../domain/fields.js';
import { nestedFieldsOf } from '../../domain/nest.js';
import { FOREVER } from '../../domain/period.js';
import { addDays, formatInstant, parseInstant } from '../../domain/time.js';
import { ROLLE_OF } from '../../katalog/market.js';
import { stammdatenOf } from '../../katalog/stammdaten/index.js';
import type { ValueType } from '../../katalog/value-type.js';
import { applyEdits, pruned } from './apply-edits.js';
import { Part } from './part.js';
import { READERS } from './read-fields.js';
import { BO4E_OBJEKTTYPEN, KINDS, toBo4e, type Bo4eObjekttyp, type Snapshot } from './to-bo4e.js';

export interface ReadObject {
  lokationId: string;
  objekttyp: Bo4eObjekttyp;
  from?: string;
  until?: string;
  /** In the shape of the object's GraphQL input. */
  data: Fields;
  /** In the shape of a push's `lokationsbuendel`. */
  buendel?: Fields;
  /** The fields that would not come out of the hub as they came in, by paths without item numbers. */
  notRead: Set<string>;
  /** The fields that are missing although `zusatzAttribute` has their values. */
  notCleared: Set<string>;
  /** The roles whose fields were not read, as nobody is known to hold them. */
  unnamed: Set<SenderRolle>;
}

type SenderRolle = keyof typeof PARTY_PATHS;

const PARTY_PATHS = { NB: 'netzbetreiber', LF: 'lieferant', MSB: 'messstellenbetreiber' };
const OWN_ATTRIBUTES = ['gueltigkeit', 'stammdaten'];
/** The most items of a list, which is also the limit of a push. */
const MAX_ITEMS = 1_000;
const MAX_DEPTH = 16;

/**
 * Reads a business object. Our own `zusatzAttribute` are the base, and a field of BO4E wins where it differs from what
 * they would give. `parties` hold the roles for which the object names nobody.
 */
export function fromBo4e(value: unknown, parties: Partial<Record<SenderRolle, string>>): ReadObject {
  const object = new Part(value);
  refuseOversized(object, 0);
  const { objekttyp, lokationId } = identify(object);
  const attributes = object.at('zusatzAttribute').items();
  const attribute = (name: string): Part =>
    new Part(attributes.find((each) => each.text('name') === name)?.at('wert').value, `zusatzAttribute.${name}`);
  const base = readStammdaten(objekttyp, attribute('stammdaten'));
  const buendel = readBuendel(object, attribute('stammdaten').at('lokationsbuendel'));
  const written = (data: Fields): Fields => {
    const malos =
      buendel?.strukturen.flatMap(({ positionen }) =>
        positionen.filter((each) => each.objekttyp === 'MARKTLOKATION'),
      ) ?? [];
    const marktlokationen = malos.map(({ id }) => id).filter((id) => id === object.text('zugeordneteMarktlokationId'));
    const values = { ...byPath(objekttyp, data), marktlokationen };
    return toBo4e({ lokationId, objekttyp, values, buendel, from: -FOREVER, until: FOREVER } as Snapshot);
  };

  const isSuppliers = base.kundeDesLieferanten ?? (!base.kundeDesNetzbetreibers && (base.lieferant ?? parties.LF));
  const read = (part: Part): Fields =>
    (pruned(READERS[objekttyp](part, isSuppliers ? 'DesLieferanten' : 'DesNetzbetreibers')) ?? {}) as Fields;
  const exported = written(base);
  const data = (pruned(applyEdits(base, read(new Part(exported)), read(object))) ?? {}) as Fields;
  const unnamed = new Set<SenderRolle>();
  for (const { path, verantwortlich } of stammdatenOf(objekttyp)) {
    const [name, rolle] = [path.split('.')[0]!, ROLLE_OF[verantwortlich[0]!] as SenderRolle];
    if (rolle === 'NB' || !(name in data) || name in base || data[PARTY_PATHS[rolle]] || parties[rolle]) continue;
    delete data[name];
    unnamed.add(rolle);
  }

  const notRead = new Set(lacking(value, written(data)));
  for (const each of attributes)
    if (!OWN_ATTRIBUTES.includes(each.text('name')!)) notRead.add(`zusatzAttribute.${each.text('name')}`);
  const notCleared = new Set(attribute('stammdaten').value ? lacking(exported, value, true) : []);
  const strukturen = buendel?.strukturen.map(({ code, positionen }) => ({
    code,
    positionen: positionen.map(({ id, ...rest }) => Object.assign({ lokationId: id }, rest)),
  }));
  return {
    lokationId,
    objekttyp,
    ...readPeriod(attribute('gueltigkeit')),
    data,
    buendel: strukturen && { strukturen },
    notRead,
    notCleared,
    unnamed,
  };
}

function refuseOversized(part: Part, depth: number): void {
  const { value } = part;
  if (typeof value !== 'object' || value === null) return;
  if (depth > MAX_DEPTH) throw part.fault(`The object is nested more than ${MAX_DEPTH} levels deep.`);
  const isMembers = /^lokationszuordnungen|\.wert\.lokationsbuendel/.test(part.path);
  if (Array.isArray(value) && value.length > MAX_ITEMS && !isMembers)
    throw part.fault(`A list may have ${MAX_ITEMS} items.`, 'TOO_MANY_ITEMS');
  for (const each of Array.isArray(value) ? part.items() : Object.keys(value).map((name) => part.at(name)))
    refuseOversized(each, depth + 1);
}

function identify(object: Part): Pick<ReadObject, 'objekttyp' | 'lokationId'> {
  const typ = object.text('_typ') ?? object.text('boTyp');
  const objekttyp = BO4E_OBJEKTTYPEN.find((each) => (typ ? KINDS[each].typ === typ : object.text(KINDS[each].idField)));
  if (!objekttyp)
    throw object
      .at('_typ')
      .fault(`The hub reads objects of the types ${BO4E_OBJEKTTYPEN.map((each) => KINDS[each].typ).join(', ')}.`);
  const lokationId = object.text(KINDS[objekttyp].idField);
  if (!lokationId) throw object.at(KINDS[objekttyp].idField).fault('The object has no ID.', 'MISSING_VALUE');
  if ((object.text('sparte') ?? 'STROM') !== 'STROM')
    throw object.at('sparte').fault('The hub keeps the Sparte STROM only.');
  return { objekttyp, lokationId };
}

function readStammdaten(objekttyp: Bo4eObjekttyp, attribute: Part): Fields {
  const fields = Object.fromEntries(nestedFieldsOf(objekttyp).map((field) => [field.name, field]));
  const { lokationsbuendel: _, ...data } = attribute.data() ?? {};
  requireShape({ kind: 'record', name: objekttyp, fields }, new Part(data, attribute.path));
  return (pruned(data) ?? {}) as Fields;
}

/** Whether the values are right ones is for the push to say. */
function requireShape(type: ValueType, part: Part): void {
  if (type.kind === 'list') for (const item of part.items()) requireShape(type.item, item);
  else if (type.kind === 'record') {
    for (const name of Object.keys(part.data() ?? {})) {
      if (!Object.hasOwn(type.fields, name))
        throw part.at(name).fault(`A ${type.name} has no such field.`, 'UNKNOWN_FIELD');
      requireShape(type.fields[name]!.type, part.at(name));
    }
  } else if (part.value !== undefined) {
    const kind = type.kind === 'boolean' ? 'boolean' : type.kind === 'int' ? 'number' : 'string';
    if (typeof part.value !== kind) throw part.fault(`The value must be a ${kind}.`);
  }
}

/** The values by the paths of their Stammdaten, as far as `toBo4e` has fields for them. */
function byPath(objekttyp: Bo4eObjekttyp, data: Fields): Fields {
  const values: Fields = {};
  for (const { path, within, perOrder } of stammdatenOf(objekttyp)) {
    const [name, field] = path.split('.') as [string, string?];
    const whole = data[name];
    if (whole === undefined || perOrder || path === 'differenzNetznutzungspositionen') continue;
    if (within)
      values[path] = Object.fromEntries((whole as Fields[]).map((item) => [item.geraetenummer, item[field!]]));
    else values[path] = field ? (whole as Fields)[field] : whole;
  }
  return values;
}

/** BO4E lists the members. Our attribute adds what each is behind, and which MaLos it serves. */
function readBuendel(object: Part, attribute: Part): Snapshot['buendel'] {
  const wirings = attribute
    .at('strukturen')
    .items()
    .map(
      (struktur) =>
        new Map(
          struktur
            .at('positionen')
            .items()
            .map((each) => [each.text('lokationId'), each]),
        ),
    );
  const strukturen = object
    .at('lokationszuordnungen')
    .items()
    .map((zuordnung, index) => ({
      code: zuordnung.text('lokationsbuendelcode'),
      positionen: BO4E_OBJEKTTYPEN.flatMap((objekttyp) =>
        zuordnung
          .at(KINDS[objekttyp].listField)
          .items()
          .map((member) => {
            const id = member.text(KINDS[objekttyp].idField);
            if (!id) throw member.at(KINDS[objekttyp].idField).fault('The member has no ID.', 'MISSING_VALUE');
            const wiring = wirings[index]?.get(id);
            return {
              id,
              objekttyp,
              marktlokationen: wiring?.at('marktlokationen').value,
              objektcode: member.text('lokationsbuendelObjektcode'),
              vorgelagert: wiring?.text('vorgelagert'),
            };
          }),
      ),
    }));
  return strukturen.length > 0 ? { strukturen, from: -FOREVER, until: FOREVER } : undefined;
}

/** A Zeitraum includes its end date, and our periods exclude their `until`. */
function readPeriod(zeitraum: Part): Pick<ReadObject, 'from' | 'until'> {
  function bound(date: string, time: string, days: number): string | undefined {
    const [day, clock] = [zeitraum.text(date), zeitraum.text(time)];
    if (!day || day.startsWith('9999')) return undefined;
    const instant = parseInstant(clock ? `${day}T${clock}` : day);
    if (instant === undefined) throw zeitraum.at(date).fault('Write a date as 2026-07-01.', 'INVALID_DATE');
    return formatInstant(clock ? instant : addDays(instant, days));
  }
  return { from: bound('startdatum', 'startuhrzeit', 0), until: bound('enddatum', 'enduhrzeit', 1) };
}

/** The paths of what `whole` has and `other` has not, or has otherwise unless `onlyAbsent`. */
function lacking(whole: unknown, other: unknown, onlyAbsent = false, path = ''): string[] {
  if (pruned(whole) === undefined || whole === '') return [];
  if (other === undefined || other === null) return [path];
  if (Array.isArray(whole)) {
    // A list replaces the one in the hub, so that an item can be taken out.
    if (onlyAbsent) return [];
    return whole.flatMap((item, index) => {
      const items = Array.isArray(other) ? other : [];
      const found = lacking(item, items[index], false, path);
      return found.length > 0 && items.length <= 50
        ? items.map((each) => lacking(item, each, false, path)).reduce((a, b) => (b.length < a.length ? b : a), found)
        : found;
    });
  }
  if (!isFields(whole)) return onlyAbsent || String(whole) === String(other) || Number(whole) === other ? [] : [path];
  return Object.entries(whole).flatMap(([name, part]) => {
    const isTechnical =
      ['_typ', '_version', 'boTyp', 'sparte', 'gueltigkeit'].includes(name) || (name === 'zusatzAttribute' && !path);
    return isTechnical ? [] : lacking(part, (other as Fields)[name], onlyAbsent, path ? `${path}.${name}` : name);
  });
}
