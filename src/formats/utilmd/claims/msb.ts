import type { Instant } from '../../../domain/period.js';
import type { Claim, LokationRef, MpId, Word } from '../../../domain/statement.js';
import { LOC, use, type Vorgang } from '../vorgang.js';
import { cancels, reasonOf, STILLGELEGT, valuesFrom } from './words.js';

/** The objects that have an MSB of their own. */
const METERED = [LOC.melo, LOC.malo, LOC.nelo, LOC.sr];

export function msbStart(vorgang: Vorgang): Claim[] {
  const lokationen = meldepunkte(vorgang);
  const date = vorgang.date('293', 'the day on which the new MSB takes over');
  return words(vorgang, lokationen, 'start', vorgang.recipient, date);
}

export function msbReplaced(vorgang: Vorgang): Claim[] {
  const lokationen = meldepunkte(vorgang);
  const date = vorgang.date('293', 'the day on which the new MSB takes over');
  const successor = vorgang.party('DEB', 'the new MSB');
  if (!successor) return [];
  return [
    ...words(vorgang, lokationen, 'end', vorgang.recipient, date),
    ...words(vorgang, lokationen, 'start', successor, date),
  ];
}

/** The end is firm only where a MeLo closes and its MaLo stays. Otherwise an IFTSTA or a 55611 gives the day. */
export function msbEndConfirmed(vorgang: Vorgang): Claim[] {
  if (cancels(vorgang)) return cancellation(vorgang, allOf(vorgang, METERED));
  if (vorgang.transaktionsgrund !== 'Z33' || !vorgang.hasErgaenzung('ZZC')) return [];
  const lokationen = allOf(vorgang, METERED);
  const melos = lokationen.filter(({ objekttyp }) => objekttyp === 'MESSLOKATION');
  // The Vorgang lists all that the MSB loses. Of several MeLos, it does not say which one closes.
  return end(vorgang, lokationen, melos.length === 1 ? melos : []);
}

export function msbEndByStilllegung(vorgang: Vorgang): Claim[] {
  const lokationen = allOf(vorgang, [LOC.malo, LOC.melo]);
  return cancels(vorgang) ? cancellation(vorgang, lokationen) : end(vorgang, lokationen, lokationen);
}

function end(vorgang: Vorgang, lokationen: readonly LokationRef[], closed: readonly LokationRef[]): Claim[] {
  const date = vorgang.endDate('93', 'the end of the assignment');
  if (date === undefined) return [];
  return [
    ...words(vorgang, lokationen, 'end', vorgang.recipient, date),
    ...closed.map((lokation) => valuesFrom(date, lokation, STILLGELEGT)),
  ];
}

function cancellation(vorgang: Vorgang, lokationen: readonly LokationRef[]): Claim[] {
  const date = vorgang.date('92', 'the start of the assignment that is cancelled');
  return words(vorgang, lokationen, 'cancel', vorgang.recipient, date);
}

function words(
  vorgang: Vorgang,
  lokationen: readonly LokationRef[],
  effect: Word['effect'],
  party: MpId,
  date: Instant | undefined,
): Claim[] {
  if (date === undefined) return [];
  return lokationen.map((lokation) => ({
    kind: 'word',
    lokation,
    word: { effect, rolle: 'MSB', party, date, ...reasonOf(vorgang) },
  }));
}

/** A change of MSB is about a MeLo or a MaLo, so an ID of any other form is refused as no MeLo-ID. */
function meldepunkte(vorgang: Vorgang): LokationRef[] {
  for (const mention of vorgang.all(LOC.meldepunkt))
    if (mention.objekttyp !== 'MARKTLOKATION') mention.objekttyp = 'MESSLOKATION';
  return allOf(vorgang, [LOC.meldepunkt]);
}

function allOf(vorgang: Vorgang, qualifiers: readonly string[]): LokationRef[] {
  const named = vorgang.mentions.filter(({ qualifier }) => qualifiers.includes(qualifier));
  if (named.length === 0) vorgang.subject(...qualifiers);
  return [...new Map(named.map((mention) => [mention.id, use(mention)])).values()];
}
