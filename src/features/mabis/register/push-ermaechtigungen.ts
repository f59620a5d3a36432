import { groupBy } from '../../../domain/groups.js';
import type { SwitchClaim } from '../../../domain/mabis-claim.js';
import { ALWAYS, FOREVER, type Period } from '../../../domain/period.js';
import { error, hasError, warning, type Problem } from '../../../domain/problem.js';
import type { ErmaechtigungInput } from '../../../domain/push/read-ermaechtigung.js';
import { outside, spanAt, union } from '../../../domain/timeline.js';
import { requireWriter, type Caller } from '../../../hub/caller.js';
import { newChangeSet, type ChangeSetDraft, type Notes } from '../../../hub/change-sets/change-set.js';
import { asWriter } from '../../../hub/commit/as-writer.js';
import { badInput, HubError } from '../../../hub/errors.js';
import type { Hub } from '../../../hub/hub.js';
import { DryRun } from '../../../hub/intake/dry-run.js';
import { readPushedErmaechtigung } from '../../../hub/intake/read-pushed-ermaechtigung.js';
import { forEachPaced } from '../../../hub/pace.js';
import { Reading } from '../../../hub/read/reading.js';
import type { Receipt } from '../../../hub/receipt.js';
import { submissionOf, type Submission } from '../../../hub/submission.js';
import { mabisSlices, mabisView } from '../objects.js';

/** The list has a limit because it is stored in one transaction, for which other writers wait. */
export const MAX_ERMAECHTIGUNGEN = 10_000;
const MAX_REFERENCE_LENGTH = 200;

export interface RegisterOptions extends Notes {
  kind: ChangeSetDraft['kind'];
  dryRun?: boolean | null;
  reference?: string | null;
}

/** What became of one input. A problem's message names the field that it is about, if any. */
export interface Entry {
  problems: Problem[];
  /** Unset where the list was refused. */
  receipt?: Receipt;
}

interface Sound extends Period {
  entry: Entry;
  submission: Submission;
  key: string;
  /** False for a Zuordnungsermächtigung that only ends. */
  activates: boolean;
}

/** Stores all of these Zuordnungsermächtigungen or, if any is wrong, none. Gives an entry for each, in their order. */
export async function pushErmaechtigungen(
  hub: Hub,
  caller: Caller,
  inputs: readonly ErmaechtigungInput[],
  { dryRun, reference, ...act }: RegisterOptions,
): Promise<Entry[]> {
  requireWriter(caller);
  const party = caller.kind === 'party' ? caller : undefined;
  if (party && party.rolle !== 'NB' && party.rolle !== 'BKV')
    throw new HubError('FORBIDDEN', 'Only its NB, its BKV and the operator may state a Zuordnungsermächtigung.');
  if (inputs.length > MAX_ERMAECHTIGUNGEN) throw badInput(`Give at most ${MAX_ERMAECHTIGUNGEN} at a time.`);
  if (reference && reference.length > MAX_REFERENCE_LENGTH)
    throw badInput(`reference: give at most ${MAX_REFERENCE_LENGTH} characters.`);
  const changeSet = newChangeSet(caller, act);
  const context = { senderRolle: party?.rolle, idCheck: hub.settings.idCheck, now: Date.now() };
  const own = party?.rolle === 'BKV' ? 'bilanzkreisverantwortlicher' : 'netzbetreiber';

  const entries: Entry[] = [];
  const sound: Sound[] = [];
  await forEachPaced(inputs, (input) => {
    const zuordnungsermaechtigung = { ...input, [own]: input[own] ?? party?.marktpartnerId };
    const parsed = readPushedErmaechtigung({ zuordnungsermaechtigung, reference: reference || undefined }, context);
    const submission = submissionOf(caller, 'PUSH', parsed, changeSet);
    const refusal =
      parsed.statement && submission.refusal?.map((one) => ({ ...one, message: `${own}: ${one.message}` }));
    const entry = { problems: [...(refusal ?? parsed.problems)] };
    entries.push(entry);
    if (hasError(entry.problems)) return;
    const claims = parsed.statement!.claims as SwitchClaim[];
    const [{ key, date: from, values }, end] = claims as [SwitchClaim, SwitchClaim?];
    sound.push({
      entry,
      submission,
      key,
      from,
      until: values ? (end?.date ?? FOREVER) : from,
      activates: Boolean(values),
    });
  });
  // Of an end and a start on one day, the later statement holds.
  sound.sort((a, b) => a.from - b.from || Number(a.activates) - Number(b.activates));
  const histories = [...groupBy(sound, ({ key }) => key).values()];
  histories.forEach(refuseOverlaps);
  if (sound.length === 0 || entries.some(({ problems }) => hasError(problems))) return entries;

  const submissions = sound.map(({ submission }) => submission);
  const receipts: (Receipt & { journalId?: number })[] = dryRun
    ? await new DryRun(hub, caller, { preview: false }).try(submissions)
    : await asWriter(hub, (writer) => writer.submit(submissions));
  for (const [index, { journalId: _id, ...receipt }] of receipts.entries())
    Object.assign(sound[index]!.entry, { receipt, problems: [...receipt.problems] });
  const reading = new Reading(hub, caller.reader);
  const knownAt = await reading.knownAt(undefined);
  await Promise.all(histories.map((history) => warnOfReplaced(history, reading, knownAt)));
  return entries;
}

/** A repeated entry is a duplicate, and no contradiction. */
function refuseOverlaps(history: readonly Sound[]): void {
  let before: Sound | undefined;
  for (const one of history.filter(({ activates }) => activates)) {
    if (before && one.from < before.until && (one.from !== before.from || one.until !== before.until)) {
      const message =
        'from: Another entry gives the same Zuordnungsermächtigung for that day. End it, or make one of the two.';
      one.entry.problems.push(error('INVALID_PERIOD', message));
    } else before = one;
  }
}

/** A duplicate changes nothing, also where something else has been said since. */
async function warnOfReplaced(history: readonly Sound[], reading: Reading, knownAt: number): Promise<void> {
  if (history.some(({ entry }) => entry.receipt!.status !== 'DUPLICATE')) return;
  const view = await mabisView(reading, history[0]!.key, knownAt);
  const slices = view ? mabisSlices<'ZUORDNUNGSERMAECHTIGUNG'>(view, ALWAYS, knownAt) : [];
  const active = union(slices.filter(({ values }) => values.aktiv));
  for (const [index, one] of history.entries()) {
    const runsOn = spanAt(active, one.until) && !(history[index + 1] && history[index + 1]!.from <= one.until);
    if (!runsOn && !(one.activates && outside([one], active).length > 0)) continue;
    const message =
      'The hub has had this before, and a later push or message says otherwise. To state it anew, give any new "reference".';
    one.entry.problems.push(warning('CHANGED_SINCE', message));
  }
}
