import {
  findStandardPosition,
  findStandardstruktur,
  type StandardPosition,
  type Standardstruktur,
} from '../../katalog/buendelstrukturen.js';
import type { Objekttyp } from '../../katalog/market.js';
import { addTo, extended, flatMap } from '../groups.js';
import type { Position } from '../state.js';
import type { StatedStruktur } from '../statement.js';
import { plainPosition } from './positions.js';

export interface GivenPosition extends Position {
  /** The MaLos that the object serves, where the sender says so. Then nothing is inferred for it. */
  marktlokationen?: readonly string[];
}

export interface GivenStruktur {
  code?: string;
  positionen: readonly GivenPosition[];
}

/**
 * Works out which MaLos each MeLo, NeLo, TR and SR serves. A MaLo's supplier may read what serves it, so where the
 * structure leaves it open, the answer is none.
 *
 * `kundenanlagen` maps a ruhende MaLo to its Kundenanlage, which is served by all that serves the former.
 */
export function withServed(
  { code, positionen }: GivenStruktur,
  kundenanlagen?: ReadonlyMap<string, string>,
): StatedStruktur {
  const parents = new Set(positionen.map(({ id }) => kundenanlagen?.get(id)));
  const infer = inference(
    findStandardstruktur(code),
    positionen.filter(({ id }) => !parents.has(id)),
  );
  const stated = positionen.map((position) => {
    const served = position.objekttyp === 'MARKTLOKATION' ? [] : (position.marktlokationen ?? infer(position));
    const serves = [...new Set([...served, ...flatMap(served, (malo) => kundenanlagen?.get(malo) ?? [])])];
    return extended(plainPosition(position), { serves });
  });
  return code === undefined ? { positionen: stated } : { code, positionen: stated };
}

type Inference = (position: GivenPosition) => readonly string[];

function inference(standard: Standardstruktur | undefined, positionen: readonly GivenPosition[]): Inference {
  const all = (objekttyp: Objekttyp): GivenPosition[] => positionen.filter((each) => each.objekttyp === objekttyp);
  const malos = all('MARKTLOKATION').map(({ id }) => id);
  if (malos.length <= 1) return () => malos;

  const wiring = new Wiring(standard, positionen);
  const ofTr: Inference = (tr) => tr.marktlokationen ?? wiring.malosOfResource(tr);
  const onlyNelo = all('NETZLOKATION').length === 1;
  const onlyMelo = !standard && all('MESSLOKATION').length === 1;
  // An SR has no place in a structure. It controls TRs, so it serves what they all serve.
  const [first = [], ...others] = all('TECHNISCHE_RESSOURCE').map((tr) => new Set(ofTr(tr)));
  const ofSr = [...first].filter((malo) => others.every((served) => served.has(malo)));

  return (position) => {
    switch (position.objekttyp) {
      case 'NETZLOKATION':
        return onlyNelo ? malos : wiring.malosBehind(position);
      case 'MESSLOKATION':
        return onlyMelo ? malos : wiring.malosBehind(position);
      case 'TECHNISCHE_RESSOURCE':
        return ofTr(position);
      default:
        return ofSr;
    }
  };
}

/** Which meters measure which MaLo, by the object codes and the references of one structure. */
class Wiring {
  private readonly byId: ReadonlyMap<string, GivenPosition>;
  private readonly byCode = new Map<string | undefined, GivenPosition[]>();
  /** The IDs of the MaLos that each MeLo or NeLo serves. */
  private readonly served = new Map<string, string[]>();
  /** The MaLos that hang directly on each MeLo. */
  private readonly attached = new Map<string, GivenPosition[]>();

  constructor(
    private readonly standard: Standardstruktur | undefined,
    positionen: readonly GivenPosition[],
  ) {
    this.byId = new Map(positionen.map((position) => [position.id, position]));
    for (const position of positionen) addTo(this.byCode, position.objektcode, position);
    for (const malo of positionen) {
      if (malo.objekttyp !== 'MARKTLOKATION') continue;
      const own = this.ownMeters(malo);
      for (const meter of own) addTo(this.attached, meter.id, malo);
      const meters = [...own, ...flatMap(own, (meter) => this.sharedMainMeter(malo, meter))];
      const nelos = flatMap([malo, ...meters], (each) => this.netzlokationOf(each));
      for (const { id } of new Set([...meters, ...nelos])) addTo(this.served, id, malo.id);
    }
  }

  malosBehind({ id }: GivenPosition): readonly string[] {
    return this.served.get(id) ?? [];
  }

  /** A TR serves the MaLo of its direction on its own meter. A Speicher has both directions. */
  malosOfResource(tr: GivenPosition): readonly string[] {
    const richtung = this.kindOf(tr)?.richtung;
    const near = [...new Set(flatMap(this.ownMeters(tr), ({ id }) => this.attached.get(id) ?? []))];
    return flatMap(richtung === 'VERBRAUCH_UND_ERZEUGUNG' ? ['VERBRAUCH', 'ERZEUGUNG'] : [richtung], (direction) =>
      sole(near.filter((malo) => this.kindOf(malo)?.richtung === direction)).map(({ id }) => id),
    );
  }

  private kindOf(position: GivenPosition): StandardPosition | undefined {
    const kind = this.standard && findStandardPosition(this.standard, position.objektcode);
    return kind?.objekttyp === position.objekttyp ? kind : undefined;
  }

  private upstream({ vorgelagert }: GivenPosition, objekttyp: Objekttyp): GivenPosition | undefined {
    const named = vorgelagert === undefined ? undefined : this.byId.get(vorgelagert);
    return named?.objekttyp === objekttyp ? named : undefined;
  }

  /** The MeLos of the kinds that fit, up to `most` of each. */
  private meters(fits: (kind: StandardPosition) => boolean, most = Infinity): GivenPosition[] {
    const kinds = (this.standard?.positionen ?? []).filter((kind) => kind.objekttyp === 'MESSLOKATION' && fits(kind));
    return flatMap(kinds, ({ objektcode }) => this.byCode.get(objektcode)?.slice(0, most) ?? []);
  }

  private soleMeter(fits: (kind: StandardPosition) => boolean): GivenPosition[] {
    return sole(this.meters(fits, 2));
  }

  private ownMeters(position: GivenPosition): GivenPosition[] {
    const kind = this.kindOf(position);
    const referable = (meter: StandardPosition): boolean => kind?.referenzen.includes(meter.objektcode) ?? false;
    // Only in a Summenmessung does a single MaLo have references: it is the sum of all those meters.
    const isOnly = kind?.max === 1 && this.byCode.get(kind.objektcode)?.length === 1;
    if (isOnly && kind.referenzen.length > 0) return this.meters(referable);
    const named = this.upstream(position, 'MESSLOKATION');
    if (named) return [named];
    if (!kind) return [];
    return this.soleMeter(
      kind.referenzen.length > 0 ? referable : (meter) => meter.max === 1 && meter.ebene === kind.ebene,
    );
  }

  /**
   * Feed-in is measured at the Netzübergabe, and so is consumption behind the meter of an Erzeugungskaskade. For a
   * consumer with a meter of its own, the main meter is a neighbour's.
   */
  private sharedMainMeter(malo: GivenPosition, own: GivenPosition): GivenPosition[] {
    const meter = this.kindOf(own);
    if (!meter || meter.messfunktion === 'NETZUEBERGABE') return [];
    const inErzeugungskaskade = meter.messfunktion === 'DIFFERENZMESSUNG' && meter.richtung === 'ERZEUGUNG';
    if (this.kindOf(malo)?.richtung !== 'ERZEUGUNG' && !inErzeugungskaskade) return [];
    return this.mainMeterOf(own);
  }

  private mainMeterOf(meter: GivenPosition): GivenPosition[] {
    const named = this.upstream(meter, 'MESSLOKATION');
    if (named && this.kindOf(named)?.messfunktion === 'NETZUEBERGABE') return [named];
    return this.soleMeter((kind) => kind.richtung === 'VERBRAUCH_UND_ERZEUGUNG');
  }

  private netzlokationOf(position: GivenPosition): GivenPosition[] {
    const isSubMeter = this.kindOf(position)?.messfunktion === 'HINTERSCHALTUNG';
    const connected = isSubMeter ? [position, ...this.mainMeterOf(position)] : [position];
    return flatMap(connected, (each) => this.upstream(each, 'NETZLOKATION') ?? []);
  }
}

function sole<T>(candidates: T[]): T[] {
  return candidates.length === 1 ? candidates : [];
}
