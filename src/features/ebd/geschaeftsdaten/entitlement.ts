import { positionsOf } from '../../../domain/buendel/positions.js';
import { BUENDEL } from '../../../domain/edges.js';
import { REFERENCES } from '../../../domain/fold/keys.js';
import { maskBuendel } from '../../../domain/mask-buendel.js';
import type { Instant } from '../../../domain/period.js';
import { lensOf } from '../../../domain/rights.js';
import type { Buendel, Grant } from '../../../domain/state.js';
import type { MpId } from '../../../domain/statement.js';
import { describeInstant } from '../../../domain/time.js';
import { spanAt } from '../../../domain/timeline.js';
import { quote } from '../../../edifact/problem.js';
import { HubError } from '../../../hub/errors.js';
import { ROLLE_OF, type Funktion, type Objekttyp } from '../../../katalog/market.js';
import { describeAll, ofType, servingAll } from '../answers/surroundings.js';
import { Records, type ValuesOf } from '../dossier/records.js';
import type { Described } from '../utilmd/write-informative.js';
import { isOwedBeyondRights } from './content.js';

export interface Asker {
  recipient: MpId;
  rolle: 'LF' | 'MSB';
  /** The NB has seen the customer's Vollmacht for this party. */
  vollmacht?: boolean | null;
}

/** The objects of an answer, each with those of the NB's values that the asker may have. */
export interface Disclosure {
  /** The MaLo for a supplier, and a MeLo for an MSB. */
  subject: Described;
  objects: Described[];
  buendel: Buendel | undefined;
}

/**
 * A party gets what it may read by the V/B table on that day. With a Vollmacht it gets what it would read if it were
 * assigned. All of it comes from the NB's own view, since the NB reads what it sends.
 */
export async function disclose(records: Records, asker: Asker, lokationId: string, at: Instant): Promise<Disclosure> {
  const asked = await subjectOf(records, asker.rolle, lokationId, at);
  const theirs = new Records(records.hub, asker.recipient, records.head);
  const generates = asked.values.energierichtung === 'ERZEUGUNG';
  const funktion: Funktion = asker.rolle === 'MSB' ? 'MSB' : generates ? 'LF_ERZEUGEND' : 'LF_VERBRAUCHEND';
  // A supplier's right, by its Zuordnung or by a Vollmacht, is to the Tranche that it names and to no other.
  const [tranche] = asker.rolle === 'LF' ? await describeAll(records, idsOf([lokationId], 'TRANCHE'), at) : [];

  const readable = async ({ id, objekttyp }: Described): Promise<ReadonlyMap<string, unknown> | undefined> => {
    if (asker.vollmacht) {
      const throughTranche = tranche !== undefined && id !== tranche.id;
      if (throughTranche && objekttyp === 'TRANCHE') return undefined;
      const grant: Grant = {
        from: at,
        until: at + 1,
        funktionen: [funktion],
        ...(throughTranche && { throughTranche }),
      };
      return lensOf(objekttyp, grant, grant).reach;
    }
    const lens = spanAt((await theirs.view(id))?.access ?? [], at)?.lens;
    return lens?.funktionen.some((held) => ROLLE_OF[held] === asker.rolle) ? lens.reach : undefined;
  };
  for (const object of tranche ? [tranche, asked] : [asked]) {
    if (await readable(object)) continue;
    const fault = `${asker.recipient} is no ${asker.rolle} of ${object.id} on ${describeInstant(at)}.`;
    throw new HubError('NOT_ENTITLED', `${fault} If it has shown you the customer's Vollmacht, say so in vollmacht.`);
  }

  const objects: Described[] = [];
  for (const object of await (asker.rolle === 'LF' ? aroundMalo : wholeBuendel)(records, asked, at)) {
    const reach = await readable(object);
    if (!reach) continue;
    const kept = Object.entries(object.values).filter(([path]) => reach.has(path) || isOwedBeyondRights(path));
    objects.push({ ...object, values: Object.fromEntries(kept) });
  }
  const ids = new Set(objects.map(({ id }) => id));
  const buendel = asked.values[BUENDEL] && maskBuendel(asked.values[BUENDEL] as Buendel, ids);
  return {
    subject: objects[0]!,
    objects: objects.map((object) => withinSight(object, ids)),
    buendel: buendel || undefined,
  };
}

/** A supplier asks about a MaLo, and an MSB about a MeLo. A Tranche stands for its MaLo, and that for its first MeLo. */
async function subjectOf(records: Records, rolle: Asker['rolle'], id: string, at: Instant): Promise<Described> {
  const objekttyp = (await records.view(id))?.objekttyp;
  const [object] = objekttyp ? await describeAll(records, [{ id, objekttyp }], at) : [];
  if (!object || object.values.netzbetreiber !== records.party) {
    throw new HubError(
      'NOT_FOUND',
      `${records.party} is not the NB of an object ${quote(id)} on ${describeInstant(at)}.`,
    );
  }
  const wanted: Objekttyp = rolle === 'LF' ? 'MARKTLOKATION' : 'MESSLOKATION';
  if (objekttyp === wanted) return object;
  const { marktlokation, messlokationen } = object.values as ValuesOf<'TRANCHE'>;
  const next = marktlokation ?? (rolle === 'MSB' ? messlokationen?.[0] : undefined);
  if (next !== undefined) return subjectOf(records, rolle, next, at);
  throw new HubError(
    'BAD_USER_INPUT',
    `lokationId: the answer to an ${rolle} is about a ${wanted}. ${id} leads to none.`,
  );
}

function idsOf(values: readonly string[] | undefined, objekttyp: Objekttyp): { id: string; objekttyp: Objekttyp }[] {
  return (values ?? []).map((id) => ({ id, objekttyp }));
}

/** The MaLo first, then its Tranchen, its ruhende MaLos and what serves it. No neighbour is among them. */
async function aroundMalo(records: Records, malo: Described, at: Instant): Promise<Described[]> {
  const values = malo.values as ValuesOf<'MARKTLOKATION'>;
  const parts = [...idsOf(values.tranchen, 'TRANCHE'), ...idsOf(values.ruhendeMarktlokationen, 'MARKTLOKATION')];
  return [malo, ...(await describeAll(records, parts, at)), ...(await servingAll(records, [values], at))];
}

/** A MeLo, then all members of its bundle, their Tranchen and what serves them. */
async function wholeBuendel(records: Records, melo: Described, at: Instant): Promise<Described[]> {
  const members = positionsOf((melo.values[BUENDEL] as Buendel | undefined) ?? { strukturen: [] });
  const malos = ofType(await describeAll(records, members, at), 'MARKTLOKATION').map(
    ({ values }) => values as ValuesOf<'MARKTLOKATION'>,
  );
  const tranchen = malos.flatMap(({ tranchen: own }) => idsOf(own, 'TRANCHE'));
  return describeAll(records, [melo, ...members, ...tranchen, ...(await servingAll(records, malos, at))], at);
}

/** An object without its references to objects that the answer leaves out. */
function withinSight(object: Described, ids: ReadonlySet<string>): Described {
  const hidden = REFERENCES[object.objekttyp].filter(({ path }) => !ids.has(object.values[path] as string));
  const kept = Object.entries(object.values).filter(([path]) => !hidden.some((reference) => reference.path === path));
  return { ...object, values: Object.fromEntries(kept) };
}
