import type { Marktrolle } from '../../katalog/market.js';
import { CHANGE_PIDS } from '../../katalog/pids/change-pids.js';
import { namesCustomer } from '../../katalog/pids/zuordnung-pids.js';
import { sort } from '../groups.js';
import type { MabisClaim } from '../mabis-claim.js';
import { FOREVER, type Instant, type Period } from '../period.js';
import type { Claim, ConsentClaim, MpId, RequestClaim, Statement, WithdrawalClaim, Word } from '../statement.js';
import { isOpenEnd } from '../time.js';
import { confirmedAnmeldungen } from './anmeldungen.js';
import { vorgangKey } from './keys.js';
import type { Ledger } from './ledger.js';

export type DirectClaim = Exclude<Claim, RequestClaim | ConsentClaim | WithdrawalClaim | MabisClaim>;

/**
 * The unit that the fold works on: one claim that takes effect by itself, with who made it and when. A statement gives
 * one act for each such claim. A request gives none until the other side consents, and then an act of the NB.
 */
export interface Act<C extends DirectClaim = DirectClaim> {
  /** The journal ID of the statement whose receipt reports on this act. */
  id: number;
  /** The journal ID of the statement that provenance names. For a request with its consent, that is the NB's. */
  source: number;
  /** The journal ID of the statement that completed the act. For a request with its consent, that is the later of the two. */
  arrival: number;
  /** The act's Nachrichtendatum. For a request with its consent, that is the later of the two. */
  date: Instant;
  /** The place of the act's statement in the fold, by date and then by arrival: the greater is the newer. */
  order: number;
  sender: MpId;
  rolle: Marktrolle | undefined;
  recipient: MpId | undefined;
  /** Whether the act is a change that a supplier or an MSB sends, by its PID, to an NB. */
  toNb: boolean;
  pushed: boolean;
  byOperator: boolean;
  claim: C;
  /** For the values of an Anmeldung, the journal ID of its confirmation, for whose Zuordnung alone they count. */
  confirmedBy?: number;
}

export type ActOf<K extends DirectClaim['kind']> = Act<Extract<DirectClaim, { kind: K }>>;

export function is<K extends DirectClaim['kind']>(act: Act, kind: K): act is ActOf<K> {
  return act.claim.kind === kind;
}

/** The valid time that an act speaks of. */
export function periodsOf({ claim }: Act): readonly Period[] {
  if (claim.kind === 'word') return [{ from: claim.word.date, until: claim.word.until ?? FOREVER }];
  return claim.kind === 'values' ? claim.zeitscheiben : 'periods' in claim ? claim.periods : [claim];
}

export function startOf(act: Act): Instant {
  return periodsOf(act).reduce((start: Instant, { from }: Period) => Math.min(start, from), FOREVER);
}

/** The acts of these statements, oldest first. Each act's statement is HELD until a later step finds that it counts. */
export function actsOf(statements: readonly Statement[], ledger: Ledger): Act[] {
  const acts: Act[] = [];
  const consents: [Statement, ConsentClaim][] = [];
  for (const statement of statements) {
    if (namesCustomer(statement.pid)) continue;
    for (const claim of statement.claims) {
      if (claim.kind === 'consent') consents.push([statement, claim]);
      else if (claim.kind !== 'request' && claim.kind !== 'withdrawal' && claim.kind !== 'mabis')
        acts.push(actOf(statement, claim));
    }
  }
  if (consents.length > 0) acts.push(...agreedActs(statements, consents, ledger));
  for (const { anmeldung, confirmation } of confirmedAnmeldungen(statements)) {
    const { id } = confirmation;
    const starts = confirmation.claims.flatMap((claim) => (claim.kind === 'word' ? claim.word.date : []));
    for (const claim of anmeldung.claims) {
      if (claim.kind !== 'values') continue;
      // The NB may confirm a Neuanlage for an earlier day than was asked for (GPKE Teil 2, 2.2.2, step 2).
      const zeitscheiben = claim.zeitscheiben.map((one) => ({ ...one, from: Math.min(one.from, ...starts) }));
      acts.push({ ...actOf(anmeldung, { ...claim, zeitscheiben }), id, confirmedBy: id });
    }
  }
  sort(acts, (a, b) => a.date - b.date || a.arrival - b.arrival);
  acts.forEach((act, index) => {
    const previous = acts[index - 1];
    act.order = previous?.id === act.id ? previous.order : index;
    ledger.hold(act.id);
  });
  return acts;
}

function actOf(statement: Statement, claim: DirectClaim): Act {
  const { id, sender, senderRolle: rolle, recipient, nachrichtendatum: date, byOperator } = statement;
  const pushed = statement.origin === 'PUSH';
  const toNb = rolle !== 'NB' && CHANGE_PIDS.get(statement.pid ?? '')?.recipients.includes('NB') === true;
  return { id, source: id, arrival: id, date, order: 0, sender, rolle, recipient, toNb, pushed, byOperator, claim };
}

function agreedActs(statements: readonly Statement[], consents: [Statement, ConsentClaim][], ledger: Ledger): Act[] {
  const byKey = new Map(statements.map((statement) => [vorgangKey(statement), statement]));
  const referredToBy = ({ refersTo }: Statement): Statement | undefined => refersTo && byKey.get(vorgangKey(refersTo));
  const answeredBy = (answer: Statement): Statement | undefined => {
    const asked = referredToBy(answer);
    return asked?.recipient === answer.sender && asked.sender === answer.recipient ? asked : undefined;
  };

  const lapsed = new Map<Statement, Instant>();
  for (const [answer] of consents) {
    const withdrawal = answeredBy(answer);
    if (!withdrawal?.claims.some(({ kind }) => kind === 'withdrawal')) continue;
    const request = referredToBy(withdrawal);
    if (request?.sender !== withdrawal.sender || request.recipient !== withdrawal.recipient) continue;
    lapsed.set(request, Math.max(answer.nachrichtendatum, withdrawal.nachrichtendatum));
    ledger.locate(withdrawal.id, request.lokationen);
    ledger.locate(answer.id, request.lokationen);
  }

  // After silence the NB assigns by its own word, which takes the place of its request (GPKE Teil 2, 2.3.2.2, step 3).
  const imposed = new Map<Statement, Instant>();
  for (const statement of statements) {
    const request = referredToBy(statement);
    if (request?.sender !== statement.sender || !statement.claims.some(({ kind }) => kind === 'word')) continue;
    imposed.set(request, Math.min(imposed.get(request) ?? Infinity, statement.nachrichtendatum));
  }

  return consents.flatMap(([answer, consent]) => {
    const request = answeredBy(answer);
    if (!request) {
      ledger.hold(answer.id);
      ledger.warn(
        answer.id,
        'REQUEST_UNKNOWN',
        () =>
          `This answers Vorgang ${answer.refersTo?.vorgangsnummer} of ${answer.recipient} to ${answer.sender}, which the hub ` +
          'does not hold as a request. It takes effect by itself once that arrives.',
      );
      return [];
    }
    const requests = request.claims.filter((claim) => claim.kind === 'request');
    if (requests.length > 0) ledger.locate(answer.id, request.lokationen);
    // Only a request that has not been answered yet can be withdrawn.
    if ((lapsed.get(request) ?? Infinity) <= answer.nachrichtendatum) {
      ledger.warn(
        answer.id,
        'REQUEST_WITHDRAWN',
        () => `Vorgang ${request.vorgangsnummer} was withdrawn, so this answer changes nothing.`,
      );
      return [];
    }
    if ((imposed.get(request) ?? Infinity) <= answer.nachrichtendatum) return [];
    return requests.flatMap((claim) => agree(request, claim, answer, consent));
  });
}

function agree(request: Statement, claim: RequestClaim, answer: Statement, consent: ConsentClaim): Act[] {
  const { lokation, consequences } = claim;
  const ofNb = request.sender === claim.word.party ? answer : request;
  const word = ofNb === answer ? confirmed(claim.word, consent) : accepted(claim.word, consent);
  if (word.effect === 'end' && isOpenEnd(word.date)) return [];
  const claims: DirectClaim[] = [{ kind: 'word', lokation, word }];
  if (consequences) {
    const zeitscheiben = [{ from: word.date, until: FOREVER, values: consequences }];
    claims.push({ kind: 'values', lokation, zeitscheiben });
  }
  return claims.map((agreed) => ({
    ...actOf(ofNb, agreed),
    id: answer.id,
    rolle: 'NB',
    arrival: Math.max(request.id, answer.id),
    date: Math.max(request.nachrichtendatum, answer.nachrichtendatum),
  }));
}

/** The NB decides, so its answer may name other dates than were asked for. */
function confirmed(word: Word, { date, until }: ConsentClaim): Word {
  return { ...word, date: date ?? word.date, until: until ?? word.until };
}

/** A party may accept less of a Zuordnung than the NB offered, and never more. */
function accepted(word: Word, { date, until }: ConsentClaim): Word {
  if (word.effect !== 'start') return word;
  const end = Math.min(word.until ?? FOREVER, until ?? FOREVER);
  return { ...word, date: Math.max(word.date, date ?? word.date), until: end < FOREVER ? end : undefined };
}
