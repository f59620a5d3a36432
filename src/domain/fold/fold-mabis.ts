import type { MabisTyp } from '../../katalog/market.js';
import type { RecordValue } from '../../katalog/value-type.js';
import { sameValue } from '../equal.js';
import { addTo, groupBy } from '../groups.js';
import type { AnswerClaim, MabisClaim, SwitchClaim } from '../mabis-claim.js';
import { SCOPE_FIELDS, scopeOf } from '../mabis-keys.js';
import { FOREVER, type Period } from '../period.js';
import type { Entry, Grant, ObjectState } from '../state.js';
import type { MpId, Statement } from '../statement.js';
import { describeInstant } from '../time.js';
import { coalesce, overlay, spanAt, union } from '../timeline.js';
import type { Folded } from './fold.js';
import { Ledger } from './ledger.js';

interface StatedClaim<C extends MabisClaim = MabisClaim> {
  statement: Statement;
  claim: C;
}

type StatedStep<Step extends MabisClaim['step']> = StatedClaim<Extract<MabisClaim, { step: Step }>>;

/** An object's values in a period. */
interface Stretch extends Period {
  values: RecordValue;
  source: number;
}

/** MaBiS objects share no key with Lokationen, so a component's first statement tells which kind it is. */
export function isMabis(statements: readonly Statement[]): boolean {
  return statements[0]?.claims[0]?.kind === 'mabis';
}

/** The state of MaBiS objects, from all statements about them in any order. */
export function foldMabis(statements: readonly Statement[]): Folded {
  const ledger = new Ledger();
  const all = statements
    .toSorted((a, b) => a.nachrichtendatum - b.nachrichtendatum || a.id - b.id)
    .flatMap((statement) =>
      statement.claims.flatMap((claim) =>
        claim.kind === 'mabis' && claim.step !== 'entry' ? { statement, claim } : [],
      ),
    );
  const mabis = new Map<string, ObjectState<MabisTyp>>();
  for (const [key, said] of groupBy(all, ({ claim }) => claim.key)) {
    const answers = answersTo(said, ledger);
    const stretches = [...switched(said, answers, ledger), ...stated(said, answers, ledger), ...listed(said, ledger)];
    if (stretches.length > 0) mabis.set(key, stateOf(key, said, stretches));
  }
  return {
    objects: new Map(),
    mabis,
    statusOf: (id) => ledger.statusOf(id),
    lokationenOf: (id) => [...statements.find((statement) => statement.id === id)!.lokationen],
    problemsOf: (id) => ledger.problemsOf(id),
  };
}

function having<Step extends MabisClaim['step']>(said: readonly StatedClaim[], step: Step): StatedStep<Step>[] {
  return said.filter((each): each is StatedStep<Step> => each.claim.step === step);
}

/** The newest answer to each statement. */
function answersTo(said: readonly StatedClaim[], ledger: Ledger): Map<Statement, AnswerClaim> {
  const answers = new Map<Statement, AnswerClaim>();
  const questions = said.filter(({ claim }) => claim.step !== 'answer');
  const byNumber = new Map(questions.map(({ statement }) => [statement.vorgangsnummer, statement]));
  for (const { statement, claim } of having(said, 'answer')) {
    const number = statement.refersTo?.vorgangsnummer ?? '';
    const request = byNumber.get(number);
    if (request) {
      answers.set(request, claim);
      ledger.apply(statement);
      continue;
    }
    ledger.hold(statement.id);
    ledger.warn(
      statement.id,
      'REQUEST_UNKNOWN',
      () =>
        `This answers Vorgang ${number} of ${statement.recipient} to ${statement.sender}, which the hub does not hold ` +
        'for this object. It takes effect by itself once that arrives.',
    );
  }
  return answers;
}

/** Each activation or deactivation holds until the next one's date. Of two on one date the newer holds. */
function switched(
  said: readonly StatedClaim[],
  answers: ReadonlyMap<Statement, AnswerClaim>,
  ledger: Ledger,
): Stretch[] {
  const stretches: Stretch[] = [];
  const switches = withoutReplacedEnds(having(said, 'switch'), ledger);
  for (const { statement, claim } of switches.sort((a, b) => a.claim.date - b.claim.date)) {
    const answer = answers.get(statement);
    const { antwort: _earlier, ...before } = stretches.at(-1)?.values ?? {};
    // A refused activation is shown with its answer, unless it would hide one that holds.
    if (answer?.refuses && (before.aktiv || !claim.values)) continue;
    if (!claim.values && stretches.length === 0) {
      ledger.hold(statement.id);
      ledger.warn(
        statement.id,
        'NOT_ACTIVATED',
        () =>
          `The hub holds no activation of this by ${statement.sender} up to ${describeInstant(claim.date)}. ` +
          'The deactivation is held, and counts by itself once one arrives.',
      );
      continue;
    }
    if (!answer?.refuses) ledger.apply(statement);
    const values = {
      ...(claim.values ?? before),
      ...((!claim.values || answer?.refuses) && { aktiv: false }),
      ...(answer && { antwort: answer.antworten[0]! }),
    };
    stretches.push({ from: claim.date, until: FOREVER, values, source: statement.id });
  }
  return stretches;
}

/** A push speaks for its whole period, so it lifts an end that an earlier push has put there. A message's end stays. */
function withoutReplacedEnds(oldestFirst: StatedStep<'switch'>[], ledger: Ledger): StatedStep<'switch'>[] {
  let pushed: Period[] = [];
  return oldestFirst
    .toReversed()
    .filter(({ statement, claim }) => {
      if (statement.origin !== 'PUSH') return true;
      if (claim.values) {
        const end = statement.claims[1] as SwitchClaim | undefined;
        pushed = union([...pushed, { from: claim.date, until: end?.date ?? FOREVER }]);
      } else if (spanAt(pushed, claim.date)) {
        ledger.apply(statement);
        return false;
      }
      return true;
    })
    .reverse();
}

/** The newest Nachrichtendatum wins, period by period. */
function stated(said: readonly StatedClaim[], answers: ReadonlyMap<Statement, AnswerClaim>, ledger: Ledger): Stretch[] {
  return having(said, 'periods').flatMap(({ statement, claim }) => {
    ledger.apply(statement);
    return claim.periods.map(({ id, from, until, values }) => {
      const own = answers.get(statement)?.antworten.filter(({ zeitraumId }) => zeitraumId === id) ?? [];
      const antworten = own.map(({ code, ebd }) => ({ code, ebd }));
      return { from, until, values: { ...values, ...(own.length > 0 && { antworten }) }, source: statement.id };
    });
  });
}

/** A list has a size only once each of its messages, from the first to the one marked as the last, is there. */
function listed(said: readonly StatedClaim[], ledger: Ledger): Stretch[] {
  const heads = having(said, 'head').sort((a, b) => a.claim.teil - b.claim.teil);
  const first = heads[0];
  if (!first) return [];
  const head = first.claim.values;
  const scope = scopeOf(head);
  const own = having(said, 'end').filter(({ claim }) => claim.scope === scope);
  const ends = new Map(own.map(({ claim }) => [claim.teil, claim]));
  const differs = ({ claim }: (typeof heads)[number]): boolean => scopeOf(claim.values) !== scope;
  for (const { statement } of heads.some(differs) ? heads : []) {
    ledger.warn(
      statement.id,
      'LIST_PARTS_DIFFER',
      () =>
        `The messages of this list differ in one of ${SCOPE_FIELDS.join(', ')}, so it cannot become complete. Send it again under new numbers.`,
    );
  }
  const teile = heads.flatMap((each) => (differs(each) ? [] : (ends.get(each.claim.teil) ?? [])));
  const whole = teile.at(-1)?.last && teile.every(({ teil }, index) => teil === index + 1);
  const values = {
    ...head,
    ...(teile.length > 0 && { teile: teile.map(({ teil }) => teil) }),
    ...(whole && { umfang: teile.reduce((sum, { entries }) => sum + entries, 0) }),
  };
  return [{ from: first.claim.date, until: FOREVER, values, source: first.statement.id }];
}

function stateOf(key: string, said: readonly StatedClaim[], stretches: readonly Stretch[]): ObjectState<MabisTyp> {
  const timeline = overlay(stretches);
  const since = timeline[0]!.from;
  const entries = new Map<string, Entry[]>();
  for (const { from, until, values, source } of timeline) {
    for (const [path, value] of Object.entries(values)) addTo(entries, path, { from, until, value, source });
  }
  const tracks = Object.fromEntries([...entries].map(([path, track]) => [path, coalesce(track, sameValue)]));
  return { id: key, objekttyp: said[0]!.claim.typ, since, tracks, grants: grantsOf(said, since), zuordnungen: [] };
}

/** Each party reads an object from the first day of which it has spoken or been told. */
function grantsOf(said: readonly StatedClaim[], since: number): Record<MpId, Grant[]> {
  const starts = new Map<MpId, number>();
  for (const { statement, claim } of said) {
    if (claim.step === 'answer') continue;
    const [from, third] = claim.step === 'switch' ? [Math.max(claim.date, since), claim.third] : [since];
    // A push has no recipient, and names the other side itself.
    const named = statement.origin === 'PUSH' && claim.step === 'switch' ? claim.values : undefined;
    const sides = [named?.netzbetreiber, named?.bilanzkreisverantwortlicher] as (MpId | undefined)[];
    for (const party of [statement.sender, statement.recipient, third, ...sides]) {
      if (party) starts.set(party, Math.min(from, starts.get(party) ?? from));
    }
  }
  return Object.fromEntries(
    [...starts.keys()].sort().map((party) => [party, [{ from: starts.get(party)!, until: FOREVER, funktionen: [] }]]),
  );
}
