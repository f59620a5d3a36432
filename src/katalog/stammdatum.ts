import type { FormatVersion, Funktion, Objekttyp } from './market.js';
import type { ValueType } from './value-type.js';

/** The smallest thing with its own Verantwortlicher, Berechtigte and PIDs. */
export interface Stammdatum {
  objekttyp: Objekttyp;
  /** Its GraphQL field. Before a dot stands a group (`obisDaten.lf`) or, with `within`, a list (`zaehler.fernschaltung`). */
  path: string;
  description: string;
  type: ValueType;
  verantwortlich: readonly Funktion[];
  berechtigt: readonly Funktion[];
  /** The PIDs with which the Verantwortlicher sends it. */
  pids: readonly string[];
  /** Unset: all of them. */
  versions?: readonly FormatVersion[];
  /** It belongs to one supply, and no other supplier reads it. */
  perSupply?: boolean;
  /** It is sent only when it changes, so a Vorgang that omits it does not clear it. */
  onlyOnChange?: boolean;
  /** It names or locates a person. */
  personal?: boolean;
  /** The path of the keyed list in whose items it sits. It is kept as a map from the item's key to a `type` value. */
  within?: string;
  /** It is kept as a map from `<recipient>/<order>` to a `type` value, and a recipient reads its own entries only. */
  perOrder?: boolean;
}
