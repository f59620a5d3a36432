import type { GroupKey } from './groups.js';
import type { Funktion, Objekttyp } from './market.js';
import type { MussRule } from './muss-rule.js';
import type { Field, ListType, RecordType, Value, ValueType } from './value-type.js';
import type { FormatVersion } from './versions.js';

/** What people call a Stammdatum or a field. */
export interface Names {
  label: { de: string; en: string };
  /** Other German names, as the columns of other systems' exports have them. */
  headings: readonly string[];
}

/** The smallest thing with its own Verantwortlicher, Berechtigte and PIDs. */
export interface Stammdatum extends Names {
  objekttyp: Objekttyp;
  /**
   * The Stammdatum's GraphQL field. Before a dot stands a group (`obisDaten.lf`) or, with `within`, a list
   * (`zaehler.fernschaltung`).
   */
  path: string;
  description: string;
  /** A field's name alone means this Stammdatum's field: "Straße" is that of the object's own address. */
  plainFields?: boolean;
  type: RuledType;
  muss: MussRule;
  verantwortlich: readonly Funktion[];
  berechtigt: readonly Funktion[];
  /** The PIDs with which the Verantwortlicher sends the Stammdatum. */
  pids: readonly string[];
  /** The format versions that have the Stammdatum. Unset: all. */
  versions?: readonly FormatVersion[];
  /** The value belongs to one supply, and no other supplier reads it. */
  perSupply?: boolean;
  /** The value names whoever uses the object, so a new supplier must not read it while it names the tenant before a move-in. */
  ofTenant?: boolean;
  /** The value is sent only when it changes, so a Vorgang that omits it does not clear it. */
  onlyOnChange?: boolean;
  /** The value names or locates a person. */
  personal?: boolean;
  /** The path of the keyed list in whose items the Stammdatum sits. It is kept as a map from the item's key to a `type` value. */
  within?: string;
  /** The value is kept as a map from `<recipient>/<order>` to a `type` value, and a recipient reads its own entries only. */
  perOrder?: boolean;
  /** The ORDERS PIDs with which the Verantwortlicher sends the Stammdatum. The hub reads no ORDERS; push such data. */
  orders?: readonly string[];
  /** Change PIDs that carry the Stammdatum as informative data only. */
  informativeIn?: readonly string[];
  /**
   * The fields of the Stammdatum's records by which its object can be found or, if it is no record, the name under
   * which its value is searched. `kunde` stands for a whole name.
   */
  searchBy?: readonly SearchField[];
  /** What the value is to the free-text search. A change here needs a conversion that fills the table `search` anew. */
  freeText?: 'name' | 'address' | 'number' | 'meters';
  /** The Stammdatum's place in a Vorgang. Unset where no change PID carries it. */
  utilmd?: Placement;
}

/** A value type in which every field, at any depth, has its names and a Muss rule. */
export type RuledType = Exclude<ValueType, RecordType | ListType> | RuledRecord | RuledList;

interface RuledRecord extends RecordType {
  fields: Readonly<Record<string, RuledField>>;
}

interface RuledList extends ListType {
  item: RuledType;
}

interface RuledField extends Field, Names {
  type: RuledType;
  muss: MussRule;
}

export type SearchField =
  | 'netzbetreiber'
  | 'lieferant'
  | 'messstellenbetreiber'
  | 'uebertragungsnetzbetreiber'
  | 'bilanzkreis'
  | 'bilanzierungsgebiet'
  | 'postleitzahl'
  | 'strasse'
  | 'hausnummer'
  | 'ort'
  | 'geraetenummer'
  | 'status'
  | 'energierichtung'
  | 'kunde'
  | 'kundennummer';

/** Where a Stammdatum sits in a Vorgang. It serves for reading and for writing, in every quality. */
export interface Placement {
  group: GroupKey;
  /** The segments that hold the value, in the order of the MIG. */
  places: readonly Place[];
  /** The segments of a group that says "there is none". Unset where the group is then left out. */
  whenEmpty?: readonly Place[];
  /** The list item that a group which says "there is none" has to name all the same. */
  emptyItem?: (parties: { recipient: string; netzbetreiber?: string }) => Value;
  /** The value is sent in the oldest period only, and holds for the later ones too. */
  oldestOnly?: boolean;
  /** Each item takes `from` and `until` from its group's period, and the list holds in every period of the Vorgang. */
  ownPeriod?: boolean;
}

/**
 * A segment as it is written, with holes for the value: `QTY+31:{wert}:{einheit}`.
 *
 * - `{}` is the value itself, `{a.b}` a field of it. In a group that repeats, the value is one item of the list.
 * - A hole inside a list takes one segment for each item.
 * - `CCI+++E03 > CAV+{}` is a CAV under that CCI. `Z02/Z04` is either code.
 * - A hole that comes several times is one text, continued. Holes that share a component have two digits each.
 * - Several places may share one segment, each naming its own components.
 */
export interface Place {
  template: string;
  /** The format versions that have this segment. Unset: all. */
  versions?: readonly FormatVersion[];
  /** Each item of a list repeats the segment before the template's `>` too. */
  ownHead?: boolean;
}
