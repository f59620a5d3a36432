import { error } from '../../../domain/problem.js';
import type { Claim, LokationRef, MpId, Values, Word } from '../../../domain/statement.js';
import { LOC, use, type Vorgang } from '../vorgang.js';
import { trancheSize } from './tranche-size.js';
import { limitOf, reasonOf, STILLGELEGT, valuesFrom } from './words.js';

/** The NB's firm word, or one that waits for the other side's consent. */
type Force = 'word' | 'request';

const FOR_PRODUCING = new Set(['55078', '55603', '55607']);
const RELEASED: Values = { kundenanlage: null };

export function supplyStart(vorgang: Vorgang, force: Force): Claim[] {
  const produces = FOR_PRODUCING.has(vorgang.pid);
  const malo = vorgang.subject(LOC.malo);
  const tranche = produces && concernsTranche(vorgang) ? vorgang.subject(LOC.tranche) : undefined;
  const date = vorgang.date('92', 'the start of the supply');
  const until = limitOf(vorgang, date);
  if (!malo || date === undefined) return [];
  const word: Word = {
    effect: 'start',
    rolle: 'LF',
    party: vorgang.recipient,
    date,
    ...(until !== undefined && { until }),
    ...reasonOf(vorgang),
  };

  if (tranche) {
    const ofMalo = force === 'word' ? [valuesFrom(date, malo, { energierichtung: 'ERZEUGUNG' })] : [];
    return [...claimsOf(force, tranche, word, { marktlokation: malo.id, ...trancheSize(vorgang) }), ...ofMalo];
  }
  if (produces) return claimsOf(force, malo, word, { energierichtung: 'ERZEUGUNG' });
  if (force === 'word' && vorgang.hasErgaenzung('ZAP')) return kundenanlageStart(vorgang, malo, word);
  return claimsOf(force, malo, word);
}

/** Whether a start is about a Tranche. Geschäftsvorfall 2 and 3 are, and must not give away the whole MaLo. */
function concernsTranche(vorgang: Vorgang): boolean {
  return vorgang.all(LOC.tranche).length > 0 || vorgang.hasErgaenzung('ZW1') || vorgang.hasErgaenzung('ZW2');
}

/** The start at a Kundenanlage, which forms it, adds a MaLo or brings a new supplier, and names all ruhende MaLos. */
function kundenanlageStart(vorgang: Vorgang, kundenanlage: LokationRef, word: Word): Claim[] {
  const ruhende = new Map(vorgang.all(LOC.ruhend).map((mention) => [mention.id, mention]));
  const itself = ruhende.get(kundenanlage.id);
  if (itself) {
    const message = 'This ruhende MaLo has the ID of its Kundenanlage in LOC+Z16. Give each its own ID.';
    vorgang.problems.push(error('AMBIGUOUS_LOKATION', message, itself.position));
  }
  return [
    { kind: 'word', lokation: kundenanlage, word: { ...word, keepsExisting: true } },
    ...[...ruhende.values()].map((ruhend) => valuesFrom(word.date, use(ruhend), { kundenanlage: kundenanlage.id })),
  ];
}

export function supplyEnd(vorgang: Vorgang, force: Force, party: MpId): Claim[] {
  const lokation = supplied(vorgang);
  // A request that names no day for its end still counts, as the answer may name one.
  const date = vorgang[force === 'word' ? 'endDate' : 'date']('93', 'the end of the supply');
  if (!lokation || date === undefined) return [];
  const isRuhend = vorgang.all(LOC.ruhend).some(({ id }) => id === lokation.id);
  const consequences = { ...(isRuhend && RELEASED), ...(vorgang.transaktionsgrund === 'Z33' && STILLGELEGT) };
  const word: Word = { effect: 'end', rolle: 'LF', party, date, ...reasonOf(vorgang) };
  return claimsOf(force, lokation, word, Object.keys(consequences).length > 0 ? consequences : undefined);
}

export function supplyCancel(vorgang: Vorgang, force: Force, party: MpId): Claim[] {
  const lokation = supplied(vorgang);
  const date = vorgang.date('92', 'the start of the supply that is cancelled');
  if (!lokation || date === undefined) return [];
  const isRuhend = vorgang.all(LOC.ruhend).some(({ id }) => id === lokation.id);
  const word: Word = { effect: 'cancel', rolle: 'LF', party, date, ...reasonOf(vorgang) };
  return claimsOf(force, lokation, word, isRuhend ? RELEASED : undefined);
}

/** The object whose Zuordnung ends. If the Ergänzung speaks of a part, LOC+Z16 is the whole, which stays supplied. */
function supplied(vorgang: Vorgang): LokationRef | undefined {
  if (vorgang.hasErgaenzung('ZAP')) return vorgang.subject(LOC.ruhend);
  if (vorgang.hasErgaenzung('ZW5')) return vorgang.subject(LOC.tranche);
  return vorgang.all(LOC.tranche).length > 0
    ? vorgang.subject(LOC.tranche)
    : vorgang.subject(LOC.malo, LOC.tranche, LOC.ruhend);
}

function claimsOf(force: Force, lokation: LokationRef, word: Word, consequences?: Values): Claim[] {
  if (force === 'request') return [{ kind: 'request', lokation, word, ...(consequences && { consequences }) }];
  return [{ kind: 'word', lokation, word }, ...(consequences ? [valuesFrom(word.date, lokation, consequences)] : [])];
}
