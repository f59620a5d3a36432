import { fold, statesOf } from '../../domain/fold/fold.js';
import { foldKeys } from '../../domain/fold/keys.js';
import type { Sql } from '../../store/sql.js';
import {
  addCandidates,
  findUnindexed,
  mergeCandidates,
  noCandidates,
  type Candidates,
} from '../../store/write/candidates.js';
import { findNewestStates } from '../../store/write/find-newest-states.js';
import {
  findSourcedStatements,
  readJournalPage,
  type SourcedStatement,
  type StoredStatement,
} from '../../store/write/find-statements.js';
import { linksOf, surveyLinks } from '../../store/write/links.js';
import { updateStatements } from '../../store/write/update-vorgaenge.js';
import { BatchSize } from '../batch-size.js';
import { asWriter } from '../commit/as-writer.js';
import { changedOutcomes, outcomeOf } from '../commit/component-fold.js';
import { loadComponents } from '../commit/components.js';
import { StateChanges } from '../commit/state-changes.js';
import { storeChanges, storeOutcomes } from '../commit/store.js';
import type { Hub } from '../hub.js';
import { inSnapshot } from '../in-snapshot.js';
import { forEachPaced } from '../pace.js';
import type { Writer } from '../writer.js';
import { reread, type Reread } from './reread.js';

export interface RebuildOptions {
  /** Whether to report the differences without storing them. */
  verify?: boolean;
  onProgress?(report: Readonly<RebuildReport>): void;
}

/** `verify` mends nothing, so it may count a difference again for each page on which its component has a stale Vorgang. */
export interface RebuildReport {
  vorgaenge: number;
  objects: number;
  /** Vorgänge whose source reads otherwise today, or whose links were incomplete. */
  changedStatements: number;
  changedStatuses: number;
  /** Objects whose state or index entries differed. */
  changedObjects: number;
  /** Vorgänge that today's code would refuse. They stay as they were first read. */
  unreadable: number;
  /** The first few findings, in words. */
  examples: string[];
}

/** What one page of the journal has turned up. */
interface Findings {
  page: Reread[];
  objects: number;
  /** The Vorgänge that read differently today, or lack a link. */
  stale: Reread[];
  outcomes: StoredStatement[];
  changedStatuses: StoredStatement[];
  changes: StateChanges;
  candidates: Candidates;
  unindexed: string[];
}

const MAX_EXAMPLES = 20;

/**
 * Reads every source again, folds it, and appends what differs as new commits, with events. It goes through the journal
 * page by page while the hub serves, and takes the writers' lock only for a page that has something to mend.
 */
export async function rebuild(hub: Hub, { verify = false, onProgress }: RebuildOptions = {}): Promise<RebuildReport> {
  const report: RebuildReport = {
    vorgaenge: 0,
    objects: 0,
    changedStatements: 0,
    changedStatuses: 0,
    changedObjects: 0,
    unreadable: 0,
    examples: [],
  };
  const size = new BatchSize();
  // Later Vorgänge are read and folded by today's code anyway, and a busy hub would never let a rebuild catch up.
  const last = await inSnapshot(hub, async (_, head) => head.lastVorgang);
  for (let after = 0; after < last;) {
    const limit = size.current;
    let findings = await size.measure(limit, () => inSnapshot(hub, (sql) => examine(sql, after, limit)));
    if (!verify && needsMending(findings)) {
      findings = await asWriter(hub, async (writer) => mend(hub, writer, await examine(writer.sql, after, limit)));
    }
    after = findings.page.at(-1)?.statement.id ?? last;
    count(report, findings);
    onProgress?.(report);
  }
  return report;
}

async function examine(sql: Sql, after: number, limit: number): Promise<Findings> {
  const page = await rereadAll(await readJournalPage(sql, after, limit));
  const links = page.flatMap(({ statement, lokationen }) => linksOf(statement.id, foldKeys(statement), lokationen));
  const surveys = new Map((await surveyLinks(sql, links)).map((survey) => [survey.id, survey]));
  const isStale = ({ statement, outdated }: Reread): boolean => outdated || surveys.get(statement.id)?.linked === false;

  // A component is folded on the page of its first Vorgang, and again only for one that its links did not lead to.
  const seeds = page.filter((one) => isStale(one) || surveys.get(one.statement.id)?.first);
  const ids = page.map(({ statement }) => statement.id);
  let unseen = page;
  const components = await loadComponents(
    seeds.map(({ keys }) => keys),
    async (keys, except) => {
      const wanted = new Set(keys);
      const onPage = new Set(unseen.filter((one) => one.keys.some((key) => wanted.has(key))));
      unseen = unseen.filter((one) => !onPage.has(one));
      return [...onPage, ...(await rereadAll(await findSourcedStatements(sql, keys, [...ids, ...except])))];
    },
  );

  const due = [...new Set(components.values())].filter(
    ({ stored }) => stored[0]!.statement.id > after || stored.some(isStale),
  );
  for (const one of page) if (isStale(one) && one.keys.length === 0) due.push({ keys: [], stored: [one] });

  const changes = new StateChanges(
    await findNewestStates(
      sql,
      due.flatMap(({ keys }) => keys),
    ),
  );
  const candidates = noCandidates();
  let objects = 0;
  const stale: Reread[] = [];
  const outcomes = new Map<number, StoredStatement>();
  const changedStatuses: StoredStatement[] = [];
  await forEachPaced(due, (component) => {
    const { stored } = component;
    const result = fold(stored.map(({ statement }) => statement));
    const states = statesOf(result);
    changes.add(component.keys, states);
    objects += states.size;
    for (const state of states.values()) addCandidates(candidates, state);
    for (const one of stored) if (isStale(one)) stale.push(one);
    const changed = changedOutcomes(stored, result);
    const renewed = stored.filter(isStale).map(({ statement }) => outcomeOf(statement, result));
    for (const outcome of [...changed, ...renewed]) outcomes.set(outcome.statement.id, outcome);
    for (const outcome of changed) changedStatuses.push(outcome);
  });
  return {
    page,
    objects,
    stale,
    outcomes: [...outcomes.values()],
    changedStatuses,
    changes,
    candidates,
    unindexed: await findUnindexed(sql, candidates),
  };
}

async function rereadAll(stored: readonly SourcedStatement[]): Promise<Reread[]> {
  const all: Reread[] = [];
  await forEachPaced(stored, (one) => all.push(reread(one)));
  return all;
}

function needsMending({ outcomes, changes, unindexed }: Findings): boolean {
  return outcomes.length + changes.states.length + unindexed.length > 0;
}

async function mend(hub: Hub, writer: Writer, findings: Findings): Promise<Findings> {
  const { sql } = writer;
  const { stale, outcomes, changes, candidates } = findings;
  await updateStatements(
    sql,
    stale.map(({ statement }) => statement),
  );
  await storeOutcomes(sql, outcomes);
  // A stale Vorgang still lists the objects that it was first read to be about.
  await hub.features.reread(sql, [...new Set([...stale, ...outcomes].flatMap(({ lokationen }) => lokationen))]);
  await mergeCandidates(sql, candidates);
  // The head moves even where no state changes, as that tells every process that its drafts have read old rows.
  const known = await writer.begin();
  if (changes.states.length > 0) {
    await storeChanges(writer, known, changes);
    await hub.features.rebuilt(sql, known, [...new Set(changes.events.map(({ event }) => event.lokationId))]);
  }
  return findings;
}

function count(report: RebuildReport, { page, objects, stale, changedStatuses, changes, unindexed }: Findings): void {
  const unreadable = page.filter((one) => one.unreadable !== undefined);
  const changedObjects = new Set([...changes.states.map(({ id }) => id), ...unindexed]);
  report.vorgaenge += page.length;
  report.objects += objects;
  report.changedStatements += stale.length;
  report.changedStatuses += changedStatuses.length;
  report.changedObjects += changedObjects.size;
  report.unreadable += unreadable.length;
  const name = ({ statement }: StoredStatement): string => `Vorgang ${statement.vorgangsnummer} of ${statement.sender}`;
  const examples = [
    ...unreadable.map((one) => `${name(one)} would be refused today: ${one.unreadable}`),
    ...stale.map((one) => `${name(one)} ${one.outdated ? 'reads differently' : 'lacks a link'}.`),
    ...changedStatuses.map((one) => `${name(one)} folds to ${one.status}.`),
    ...[...changedObjects].map((id) => `${id} differs from the fold of its Vorgänge.`),
  ];
  report.examples.push(...examples.slice(0, MAX_EXAMPLES - report.examples.length));
}
