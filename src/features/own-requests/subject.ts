import { checkLokationId, checkMpId } from '../../domain/ids.js';
import { contains, type Instant } from '../../domain/period.js';
import { warning } from '../../domain/problem.js';
import { isGiven } from '../../domain/push/push-check.js';
import type { MpId } from '../../domain/statement.js';
import { describeInstant } from '../../domain/time.js';
import { sliceAt, zuordnungenOf } from '../../domain/view.js';
import type { SegmentDraft } from '../../edifact/write-interchange.js';
import { segment } from '../../formats/utilmd/write/frame.js';
import type { Value } from '../../katalog/value-type.js';
import { ARTEN, type Art } from '../ebd/utilmd/arten.js';
import type { Desk, RequestInput } from './send-request.js';

export interface SubjectInput extends RequestInput {
  lokationId: string;
  art?: Art | null;
}

export interface Subject {
  id: string;
  art: Art;
  generates: boolean;
  /** The instant nearest to the request's date at which the supplier sees the object. */
  at: Instant;
  /** The values that the supplier reads at that instant. Empty for an object that it has never seen. */
  values: Readonly<Record<string, Value>>;
}

export async function subjectOf(input: SubjectInput, date: Instant, { records, check }: Desk): Promise<Subject> {
  const id = input.lokationId;
  const [view, at] = [await records.view(id), await records.nearest(id, date)];
  const values = (view && sliceAt(view, at)?.values) ?? {};
  const isTranche = view?.objekttyp === 'TRANCHE';
  const ofMalo = values.energierichtung === 'ERZEUGUNG' ? 'ERZEUGEND' : values.kundenanlage ? 'RUHEND' : 'VERBRAUCHEND';
  const known = isTranche ? 'TRANCHE' : ofMalo;
  const art = input.art ?? known;
  const generates = art === 'ERZEUGEND' || art === 'TRANCHE';
  check.add('lokationId', checkLokationId(id, art === 'TRANCHE' ? 'TRANCHE' : 'MARKTLOKATION', check.idCheck));
  const contradicts = values.energierichtung !== undefined && generates !== (values.energierichtung === 'ERZEUGUNG');
  if (view && (isTranche !== (art === 'TRANCHE') || contradicts)) {
    check.refuse('art', 'INVALID_VALUE', `The hub knows ${id} as ${known}, not as ${art}. Leave it out.`);
  }
  return { id, art, generates, at, values };
}

export function locationOf({ id, art }: Subject): SegmentDraft {
  return segment('LOC', ARTEN[art].loc, id);
}

/** The NB that the supplier names, or else the one that it reads in the hub. */
export async function netzbetreiberOf(
  { id, at, values }: Subject,
  given: MpId | null | undefined,
  desk: Desk,
): Promise<MpId | undefined> {
  const { records, check } = desk;
  const views = [await records.view(id), await records.view((values.marktlokation as string | undefined) ?? id)];
  const zuordnungen = views.flatMap((view) => (view ? zuordnungenOf(view) : []));
  const known = zuordnungen.find((one) => one.rolle === 'NB' && contains(one, at))?.party;
  if (!isGiven(given)) {
    const message = `The hub shows ${records.party} no NB of ${id}. Give its MP-ID.`;
    return known ?? check.refuse('netzbetreiber', 'MISSING_VALUE', message);
  }
  const recipient = recipientIn('netzbetreiber', given, desk);
  if (recipient && known && known !== recipient) {
    const message = `The hub knows ${known} as the NB of ${id} on ${describeInstant(at)}, not ${recipient}.`;
    check.add('netzbetreiber', warning('OTHER_NETZBETREIBER', message));
  }
  return recipient;
}

export function recipientIn(path: string, given: MpId, { records, check }: Desk): MpId | undefined {
  if (given === records.party) return check.refuse(path, 'INVALID_VALUE', `${given} is the sender itself.`);
  const problem = checkMpId(given);
  check.add(path, problem);
  return problem ? undefined : given;
}
