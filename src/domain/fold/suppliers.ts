import type { Spend } from '../buendel/size-limit.js';
import { isSupplied } from '../edges.js';
import { sort } from '../groups.js';
import { FOREVER, type Instant, type Period } from '../period.js';
import type { MpId } from '../statement.js';
import { describePeriod } from '../time.js';
import { byStart, coalesce, during, inside, outside, overlay, spanAt, union } from '../timeline.js';
import { is, periodsOf, type Act, type ActOf } from './acts.js';
import { isOfSuccessor, mayPush, nbAuthority, tenuresOf } from './authority.js';
import { FirmWords } from './firm-words.js';
import { Hints } from './hints.js';
import { Ledger } from './ledger.js';
import { existsFrom, firstNbOf, linksOf, type Node, type Nodes, type IsExempt, type ZuordnungSpan } from './node.js';

/** Replays the NB's words, hints and pushes about the supplier of one MaLo or Tranche, oldest first. */
class SupplierReplay {
  private readonly words = new FirmWords();
  readonly hints = new Hints();

  constructor(
    private readonly node: Node,
    private readonly ledger: Ledger,
    private readonly acts: readonly Act[],
  ) {
    for (const act of acts) {
      if (is(act, 'word')) this.word(act);
      else if (is(act, 'hint')) this.hint(act);
      else if (is(act, 'supplierPush')) this.push(act);
    }
  }

  spans(): ZuordnungSpan[] {
    return this.hints.resolve(this.words.inForce(), this.words.starts);
  }

  private word(act: ActOf<'word'>): void {
    const { effect, party: supplier, date, until, reason, keepsExisting } = act.claim.word;
    // An end on the day of a handover still concerns the old NB's time.
    const period = {
      start: { from: date, until: until ?? FOREVER },
      end: { from: date - 1, until: date + 1 },
      cancel: { from: date, until: date + 1 },
    };
    const counting = during(nbAuthority(this.node, act), period[effect])[0];
    if (!counting) return;
    this.ledger.apply(act);
    if (effect !== 'start') {
      this.hints.bar(supplier, date);
      if (effect === 'end') this.words.end(supplier, date, reason);
      else this.words.cancel(supplier, date);
      return;
    }
    const { from } = counting;
    existsFrom(this.node, from);
    if (keepsExisting && spanAt(this.assignedAlready(supplier, act), from)) return;
    const zuordnung = { basis: 'CONFIRMATION', began: from, confirmed: act.date, startReason: reason } as const;
    this.words.start({ from, until: until ?? FOREVER, supplier, zuordnung, act });
    if (until !== undefined) this.hints.limit(supplier, until);
  }

  private hint(act: ActOf<'hint'>): void {
    const { supplier, periods } = act.claim;
    if (this.node.netzbetreiber.has(supplier)) return;
    const authority = nbAuthority(this.node, act);
    for (const period of coalesce(sort([...periods], byStart), (a, b) => a.yours === b.yours)) {
      for (const { from, until, rank } of during(authority, period)) {
        this.ledger.apply(act);
        if (period.yours) existsFrom(this.node, from);
        this.hints.add({ from, until, rank, opens: from, supplier, yours: period.yours, act });
      }
    }
  }

  private push(act: ActOf<'supplierPush'>): void {
    const authority = union(nbAuthority(this.node, act));
    const yieldsFrom = this.yieldsFrom(act);
    for (const pushed of coalesce(act.claim.periods.toSorted(byStart), (a, b) => a.supplier === b.supplier)) {
      if (!mayPush(tenuresOf(this.node, act), pushed)) this.ledger.refusePush(act, 'lieferant', this.node.id, pushed);
      for (const { from, until, supplier } of inside([pushed], authority)) {
        this.ledger.apply(act);
        existsFrom(this.node, from);
        const period = { from, until: Math.min(until, yieldsFrom) };
        // Where the push yields, it still takes back what its sender or an earlier NB had said of other suppliers.
        const isExempt: IsExempt = (said) => isOfSuccessor(this.node, said.act, act) || said.supplier === supplier;
        if (period.until < until) this.overwrite({ from: Math.max(from, period.until), until }, null, isExempt);
        if (period.until <= from) continue;
        if (supplier !== null) this.assign(supplier, period, act);
        else this.overwrite(period, null);
      }
    }
  }

  /**
   * The instant at which a push that is carried over a handover stops assigning: where the new NB first speaks of a
   * supplier.
   */
  private yieldsFrom(push: Act): Instant {
    const carried = this.node.carriedOver?.get(push);
    if (!carried) return FOREVER;
    return this.acts
      .filter((act) => isOfSuccessor(this.node, act, push))
      .flatMap(periodsOf)
      .reduce((first, period) => Math.min(first, during(carried, period)[0]?.from ?? FOREVER), FOREVER);
  }

  /**
   * A supplier's spans up to this point of the replay. For an act of a new NB, it leaves out what a newer push of the
   * old NB will take back.
   */
  private assignedAlready(supplier: MpId, act: Act): ZuordnungSpan[] {
    let assigned = this.spans().filter((span) => span.supplier === supplier);
    if (this.node.tenures.length === 1) return assigned;
    for (const push of this.acts) {
      if (!is(push, 'supplierPush') || push.order <= act.order || !isOfSuccessor(this.node, act, push)) continue;
      const pushed = inside(push.claim.periods.toSorted(byStart), nbAuthority(this.node, push));
      // Another supplier cuts this one off for good.
      const taken = union(
        pushed
          .filter((period) => period.supplier !== supplier)
          .map((period) => (period.supplier === null ? period : { from: period.from, until: FOREVER })),
      );
      assigned = assigned.flatMap((span) =>
        isOfSuccessor(this.node, span.act, push) ? [span] : outside([span], taken),
      );
    }
    return assigned;
  }

  private assign(supplier: MpId, period: Period, act: Act): void {
    const assigned = this.assignedAlready(supplier, act);
    for (const gap of outside([period], assigned)) {
      const adjoining = spanAt(assigned, gap.from - 1) ?? spanAt(assigned, gap.until);
      const zuordnung = adjoining?.zuordnung ?? { basis: 'PUSH', began: gap.from, confirmed: act.date };
      this.overwrite(gap, supplier);
      this.words.start({ ...gap, supplier, zuordnung, act });
    }
  }

  private overwrite(period: Period, supplier: MpId | null, isExempt?: IsExempt): void {
    this.hints.erase(period, this.words.starts, isExempt);
    this.words.clear(period, supplier, isExempt);
  }
}

function concernsSupplier({ claim }: Act): boolean {
  return claim.kind === 'hint' || claim.kind === 'supplierPush' || (claim.kind === 'word' && claim.word.rolle === 'LF');
}

/** Gives each MaLo and Tranche its suppliers, and warns each statement whose supplier ends up not assigned. */
export function foldSuppliers(nodes: Nodes, ledger: Ledger, spend: Spend): void {
  const replays = new Map<Node, SupplierReplay>();
  const own = new Map<Node, ZuordnungSpan[]>();
  for (const node of nodes.values()) {
    if (!isSupplied(node.objekttyp)) continue;
    const replay = new SupplierReplay(node, ledger, node.acts.filter(concernsSupplier));
    replays.set(node, replay);
    own.set(node, replay.spans());
  }
  for (const [node, replay] of replays) {
    node.supplierSpans = withKundenanlage(node, nodes, (other) => own.get(other)!);
    if (node.values.has('kundenanlage')) spend(firstNbOf(node), node.supplierSpans.length);
    for (const hint of replay.hints.standing()) {
      if (!hint.yours || !notOf(node.supplierSpans, hint.supplier, hint)) continue;
      ledger.warn(hint.act.id, 'RECIPIENT_NOT_ASSIGNED', () => {
        // A receipt must not depend on which later Vorgänge share its commit.
        const arrived = (other: Node): ZuordnungSpan[] => {
          const acts = other.acts.filter((act) => concernsSupplier(act) && act.arrival <= hint.act.arrival);
          return new SupplierReplay(other, new Ledger(), acts).spans();
        };
        const lost = lostBy(hint.act, node, withKundenanlage(node, nodes, arrived), hint.supplier, hint);
        return (
          lost &&
          `This treats ${hint.supplier} as the supplier of ${node.id} ${describePeriod(lost)}, but other statements of the NB say ` +
            'otherwise, so it is not assigned then. Send the confirmation of its Lieferbeginn, or push lieferant.'
        );
      });
    }
    for (const act of node.acts.filter((other) => is(other, 'supplierPush'))) {
      for (const period of act.claim.periods) {
        const lost = lostBy(act, node, node.supplierSpans, period.supplier, period);
        if (!lost) continue;
        ledger.warn(
          act.id,
          'SUPERSEDED',
          () =>
            `The pushed lieferant of ${node.id} does not hold ${describePeriod(lost)}: a newer statement or its Kundenanlage decides there.`,
        );
      }
    }
  }
}

/**
 * The first period in which the supplier that an act names is not assigned. It looks only at the time of the act's NB,
 * which may not know the rest.
 */
function lostBy(
  act: Act,
  node: Node,
  spans: readonly ZuordnungSpan[],
  supplier: MpId | null,
  period: Period,
): Period | undefined {
  return during(tenuresOf(node, act), period)
    .map((own) => notOf(spans, supplier, own))
    .find(Boolean);
}

/** The first part of a period in which `supplier` is not assigned or, for null, in which somebody is. */
function notOf(spans: readonly ZuordnungSpan[], supplier: MpId | null, period: Period): Period | undefined {
  if (supplier === null) return during(spans, period)[0];
  const own = spans.filter((span) => span.supplier === supplier);
  return outside([period], own)[0];
}

/** Who supplies a MaLo or Tranche by the words that are no newer than an act. */
export type ZuordnungenAsOf = (node: Node, act: Act) => ZuordnungSpan[];

export function zuordnungenAsOf(nodes: Nodes): ZuordnungenAsOf {
  const replayed = new Map<string, ZuordnungSpan[]>();
  const own = (node: Node, act: Act): ZuordnungSpan[] => {
    // Pushes are dated to the minute, and a value must not go to a Zuordnung that is pushed just after it.
    const known = node.acts.filter(
      (word) => concernsSupplier(word) && (act.pushed ? word.order <= act.order : word.date <= act.date),
    );
    const key = `${node.id} ${known.length}`;
    let spans = replayed.get(key);
    if (!spans) replayed.set(key, (spans = new SupplierReplay(node, new Ledger(), known).spans()));
    return spans;
  };
  return (node, act) => withKundenanlage(node, nodes, (other) => own(other, act));
}

/** A ruhende MaLo has the supplier of its Kundenanlage, and its own earlier one does not come back on release. */
function withKundenanlage(node: Node, nodes: Nodes, ownSpans: (node: Node) => ZuordnungSpan[]): ZuordnungSpan[] {
  let spans = ownSpans(node);
  for (const ruhend of linksOf(node, 'kundenanlage', nodes)) {
    const remaining = spans.flatMap((span) => {
      const ended = span.act.order < ruhend.act.order && span.zuordnung.began < ruhend.until;
      const borrowed = span.zuordnung.basis === 'KUNDENANLAGE';
      return outside([span], [ended && !borrowed ? { from: ruhend.from, until: FOREVER } : ruhend]);
    });
    const borrowed = during(ownSpans(ruhend.to), ruhend).map((span): ZuordnungSpan => ({
      ...span,
      zuordnung: { ...span.zuordnung, basis: 'KUNDENANLAGE' },
    }));
    spans = overlay([...remaining, ...borrowed]);
  }
  return spans;
}
