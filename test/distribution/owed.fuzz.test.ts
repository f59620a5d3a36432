import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { equal } from '../../src/domain/equal.js';
import { spanAt } from '../../src/domain/timeline.js';
import { OPERATOR, viewOf } from '../../src/domain/view.js';
import { ROLLE_OF } from '../../src/katalog/market.js';
import { CHANGE_PIDS } from '../../src/katalog/pids/change-pids.js';
import { STAMMDATEN } from '../../src/katalog/stammdaten/index.js';
import type { Stammdatum } from '../../src/katalog/stammdatum.js';
import { fuzzOptions } from '../support/fuzz.js';
import { epoch, UENB } from '../support/messages/index.js';
import { hasNoPlace, type Case } from './no-place.js';
import { PaperHub, type Letter } from './paper-hub.js';
import { ACTIONS, changeOf, HANDOVER, LOADED_FROM, scenesWith, withGaps, type Dice } from './random-changes.js';

const CHANGED = STAMMDATEN.filter(({ pids }) => pids.some((pid) => CHANGE_PIDS.get(pid)!.kind === 'values'));

/** Where the ÜNB's own value is not set, it is told the single item of the supplier's list. */
const STANDS_IN: Record<string, string> = {
  zeitreihentypUenb: 'zeitreihentypen',
  prognosedetailUenb: 'prognosedetails',
};

/** By a path such as `0.typ`. */
function leavesOf(value: unknown, path: string[] = []): [string, unknown][] {
  if (value === undefined || value === null) return [];
  if (typeof value !== 'object') return [[path.join('.'), value]];
  return Object.entries(value).flatMap(([key, inner]) => leavesOf(inner, [...path, key]));
}

function differingLeaves(a: unknown, b: unknown) {
  const [left, right] = [new Map(leavesOf(a)), new Map(leavesOf(b))];
  return [...new Set([...left.keys(), ...right.keys()])].filter((leaf) => left.get(leaf) !== right.get(leaf));
}

/** Who is owed a Stammdatum, by the V/B table and the PIDs that carry it. */
function berechtigte({ berechtigt, pids }: Stammdatum, grants: object, at: number) {
  const uses = pids.map((pid) => CHANGE_PIDS.get(pid)!).filter(({ kind }) => kind === 'values');
  const isAddressed = (funktion: Stammdatum['berechtigt'][number]) =>
    berechtigt.includes(funktion) && uses.some(({ recipients }) => recipients.includes(ROLLE_OF[funktion]));
  return Object.entries(grants).flatMap(([party, own]) =>
    spanAt<any>(own, at)?.funktionen.some(isAddressed) ? [party] : [],
  );
}

/** What each of these Vorgänge says of a Stammdatum at an instant, as its recipient reads it. */
async function readIn(letters: readonly Letter[], now: string, id: string, { path }: Stammdatum, at: number) {
  const reader = new PaperHub(now);
  for (const { bytes } of letters) await reader.ingest(bytes);
  return reader.journal.flatMap(({ claims }) =>
    claims.flatMap((claim) => {
      if (claim.kind === 'handover') return path === 'netzbetreiber' && claim.from === at ? [claim.to] : [];
      const period = claim.kind === 'values' && claim.lokation.id === id && spanAt(claim.zeitscheiben, at);
      return period ? [path === 'lieferant' ? period.supplier : period.values?.[path]] : [];
    }),
  );
}

/** One change of one Stammdatum, and how it ends for each Berechtigter. */
async function tryChange(stammdatum: Stammdatum, action: (typeof ACTIONS)[number], time: Time, dice: Dice) {
  const { path, pids } = stammdatum;
  const scene = dice.pick(scenesWith(stammdatum));
  const from = dice.pick([LOADED_FROM, '2026-04-01', time.later]);
  const { load, change } = changeOf(stammdatum, action, withGaps(scene, dice), from, dice);
  const hub = new PaperHub(time.now).load(load);
  const before = hub.objects.get(change.id);
  if (hub.tryPush(change).length > 0) return [];
  const after = hub.objects.get(change.id)!;
  const { sent, unsent } = await hub.distribute(change.sender);
  const due = hub.dueAgain(change.sender);
  if (due) {
    const later = await hub.at(due).distribute(change.sender);
    sent.push(...later.sent);
    unsent.push(...later.unsent);
  }

  const at = epoch(change.from);
  const seen = (state: typeof before, reader: string, own = path) =>
    spanAt((state && viewOf(state, state, reader)?.track(own)) ?? [], at)?.value;
  const owed = (state: typeof before, party: string) => {
    const list = seen(state, OPERATOR, STANDS_IN[path] ?? '') as unknown[] | undefined;
    return seen(state, party) ?? (list?.length === 1 ? list[0] : undefined);
  };
  const outcomes = [];
  for (const party of berechtigte(stammdatum, after.grants, at).filter((one) => one !== change.sender)) {
    const [was, is] = [owed(before, party), owed(after, party)];
    if (equal(was, is)) continue;
    const isTheirs = ({ route }: (typeof unsent)[number]) => route.recipient === party && pids.includes(route.use.pid);
    const problems = unsent.filter(isTheirs).flatMap((one) => one.problems!);
    for (const { message } of problems) expect(message, 'it says what to mend').toMatch(/\. [A-Z][^]+\.$/);
    const read = await readIn(
      sent.filter(isTheirs),
      hub.now,
      change.id,
      stammdatum,
      path === 'paketId' ? epoch(HANDOVER) : at,
    );
    const untold = differingLeaves(was, is).filter((leaf) =>
      read.every((one) => differingLeaves(one, is).includes(leaf)),
    );
    const about: Omit<Case, 'leaf'> = {
      stammdatum,
      version: time.version,
      was,
      is,
      fromTheStart: from === LOADED_FROM,
      toUenb: party === UENB,
      valueOf: (other) => seen(after, OPERATOR, other),
    };
    const lost = untold.filter((leaf) => !hasNoPlace({ ...about, leaf }));
    if (untold.length === 0) outcomes.push('sent');
    else if (problems.length > 0) outcomes.push('unsent');
    else if (lost.length === 0) outcomes.push('no place');
    else outcomes.push(`${action} ${stammdatum.objekttyp} ${path} [${lost}] from ${from} never reaches ${party}: ${JSON.stringify({ was, is })}`); // prettier-ignore
  }
  return outcomes;
}

const TIMES = [
  { version: 'S2.1', now: '2026-05-07T12:00', later: '2026-07-01' },
  { version: 'S2.2', now: '2026-11-06T12:00', later: '2026-12-01' },
] as const;
type Time = (typeof TIMES)[number];

describe.each(TIMES)('in $version, a change that a Berechtigter is owed is sent, or listed as unsent', (time) => {
  test.each(ACTIONS)('%s each Stammdatum', async (action) => {
    const outcomes: string[] = [];
    for (const numbers of fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), fuzzOptions(1))) {
      const below = (limit: number) => numbers.next().value % limit;
      const dice: Dice = { below, pick: (among) => among[below(among.length)]! };
      for (const stammdatum of CHANGED) outcomes.push(...(await tryChange(stammdatum, action, time, dice)));
    }
    expect(outcomes.filter((outcome) => outcome.includes('never reaches'))).toEqual([]);
    const count = (wanted: string) => outcomes.filter((outcome) => outcome === wanted).length;
    expect(Math.min(count('sent'), count('unsent')), 'both outcomes are common').toBeGreaterThan(10);
  });
});
