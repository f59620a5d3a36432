import { findStammdatum } from '../../katalog/stammdaten/index.js';
import { assignedBy } from '../assigned-by.js';
import { isSupplied } from '../edges.js';
import { actsOf, type Act } from '../fold/acts.js';
import { objectsOf, REFERENCES, vorgangKey } from '../fold/keys.js';
import { Ledger } from '../fold/ledger.js';
import { speaksAsNb } from '../fold/netzbetreiber.js';
import { addTo, flatMap, groupBy } from '../groups.js';
import type { Claim, LokationRef, MpId, Statement } from '../statement.js';
import { firstHolders } from '../waiting/first-holders.js';

class SetsByKey<T> extends Map<string, Set<T>> {
  add(key: string, item: T): void {
    this.set(key, (this.get(key) ?? new Set<T>()).add(item));
  }

  at(key: string): T[] {
    return [...(this.get(key) ?? [])];
  }
}

/**
 * Tells how the objects and parties of one component may be related, whichever of the pending statements are accepted.
 * It takes every statement at its word, for all time, so it errs towards too many relations and is far cheaper than a
 * fold.
 */
export class Relations {
  /** The first NB of each object that the accepted statements have brought into the hub for good. */
  readonly holders: ReadonlyMap<string, MpId>;
  readonly hasHandover: boolean;
  /** The parties that are named as a supplier, an MSB or an ÜNB. */
  readonly assigned = new Set<MpId>();
  private readonly types = new SetsByKey<LokationRef['objekttyp']>();
  /** For an object without a holder, the parties that may become it. */
  private readonly claimants = new SetsByKey<MpId>();
  private readonly targets = new SetsByKey<string>();
  private readonly referrers = new SetsByKey<string>();
  private readonly served = new SetsByKey<string>();
  private readonly withSupplyValues = new Set<string>();
  /** For an object without a holder, the first statement that names it beside an object of another NB. */
  private readonly entangledBy = new Map<string, number>();
  private readonly referredTo: ReadonlyMap<string, Statement[]>;
  private dependents?: Map<string, string[]>;

  constructor(accepted: readonly Statement[], pending: readonly Statement[]) {
    this.holders = firstHolders(actsOf(accepted, new Ledger()));
    this.hasHandover = accepted.some(({ claims }) => claims.some(({ kind }) => kind === 'handover'));
    const all = [...accepted, ...pending];
    const keys = new Set(flatMap(all, ({ refersTo }) => (refersTo ? [vorgangKey(refersTo)] : [])));
    this.referredTo = groupBy(keys.size > 0 ? all.filter((one) => keys.has(vorgangKey(one))) : [], vorgangKey);
    for (const statement of all) for (const claim of statement.claims) this.note(statement, claim);
    if (this.claimants.size > 0) for (const statement of all) this.noteEntangled(statement);
  }

  /** A statement's claims, with those that it consents to in place of its consent. */
  claimsOf({ claims, refersTo }: Statement): readonly Claim[] {
    if (!refersTo || !claims.some(({ kind }) => kind === 'consent')) return claims;
    const asked = flatMap(this.referredTo.get(vorgangKey(refersTo)) ?? [], (request) => request.claims);
    return [...claims, ...asked.filter(({ kind }) => kind === 'request' || kind === 'withdrawal')];
  }

  isReferredTo(statement: Statement): boolean {
    return this.referredTo.size > 0 && this.referredTo.has(vorgangKey(statement));
  }

  /** Whether another NB than `sender` holds the object, or may come to. */
  isContested(id: string, sender: MpId): boolean {
    const holder = this.holders.get(id);
    return holder ? holder !== sender : this.claimants.at(id).some((party) => party !== sender);
  }

  /** Whether the object is certain never to be the sender's. */
  isForeign(id: string, sender: MpId): boolean {
    return !this.hasHandover && (this.holders.get(id) ?? sender) !== sender;
  }

  /** Whether bringing the object into the hub may make a bundle or a reference of an earlier statement count. */
  isEntangled(id: string, statement: Statement): boolean {
    return (this.entangledBy.get(id) ?? Infinity) < statement.id;
  }

  hasSeveralTypes(id: string): boolean {
    return (this.types.get(id)?.size ?? 0) > 1;
  }

  /** Whether a claim may tie objects together or part them. */
  isLinking(claim: Claim): boolean {
    if (claim.kind === 'buendel') return true;
    if (!('lokation' in claim) || !this.targets.has(claim.lokation.id)) return false;
    // A MaLo that gets a supplier of its own leaves its Kundenanlage.
    if (claim.kind === 'word') return claim.lokation.objekttyp === 'MARKTLOKATION';
    if (claim.kind !== 'values') return claim.kind === 'request';
    const references = REFERENCES[claim.lokation.objekttyp];
    return claim.zeitscheiben.some(({ values }) => values && references.some(({ path }) => path in values));
  }

  referrersOf(id: string): string[] {
    return this.referrers.at(id);
  }

  /** The other objects from which an object may have a supplier, or a Tranche its MSB and its ÜNB. */
  sourcesOf(id: string): string[] {
    const is = (other: string, type: LokationRef['objekttyp']): boolean => this.types.get(other)?.has(type) === true;
    const ofSupplied = (one: string): string[] => [
      ...this.targets.at(one),
      ...this.referrers.at(one).filter((other) => is(other, 'TRANCHE')),
    ];
    const resources = this.referrers.at(id).filter((other) => is(other, 'TECHNISCHE_RESSOURCE'));
    const malos = flatMap([id, ...resources], (one) => this.served.at(one));
    const own = this.types.at(id).some(isSupplied) ? ofSupplied(id) : [];
    return [...own, ...resources, ...malos, ...flatMap(malos, ofSupplied)];
  }

  /** The other objects whose values may change with the roles at this one. */
  dependentsOf(id: string): readonly string[] {
    if (!this.dependents) {
      this.dependents = new Map();
      for (const [other, types] of this.types) {
        if (!this.withSupplyValues.has(other) && ![...types].some(isSupplied)) continue;
        for (const source of new Set(this.sourcesOf(other))) addTo(this.dependents, source, other);
      }
    }
    return this.dependents.get(id) ?? [];
  }

  private note(statement: Statement, claim: Claim): void {
    const objects = objectsOf(claim);
    for (const { id, objekttyp } of objects) {
      this.types.add(id, objekttyp);
      if (this.holders.has(id)) continue;
      if (claim.kind === 'request') this.claimants.add(id, statement.recipient!);
      if (claim.kind === 'request' || isOfNb(statement, claim)) this.claimants.add(id, statement.sender);
    }
    for (const party of assignedBy(statement, claim)) this.assigned.add(party);
    if (claim.kind === 'buendel') {
      for (const { positionen } of claim.strukturen)
        for (const { id, serves } of positionen) for (const malo of serves) this.served.add(id, malo);
      return;
    }
    const [subject, ...targets] = objects;
    for (const { id } of targets) {
      this.targets.add(subject!.id, id);
      this.referrers.add(id, subject!.id);
    }
    if (needsServedSuppliers(statement, claim)) this.withSupplyValues.add(subject!.id);
  }

  private noteEntangled({ id: journalId, sender, claims }: Statement): void {
    const ids = flatMap(claims, objectsOf).map(({ id }) => id);
    if (ids.every((id) => id === ids[0]) || !ids.some((id) => this.isContested(id, sender))) return;
    for (const id of ids)
      if (!this.holders.has(id)) this.entangledBy.set(id, Math.min(journalId, this.entangledBy.get(id) ?? Infinity));
  }
}

export function isOfNb({ senderRolle }: Statement, claim: Claim): boolean {
  return speaksAsNb({ rolle: senderRolle, claim } as Act);
}

/** Whether a claim about a MeLo, NeLo, TR or SR counts by who supplies the MaLos that this object serves. */
export function needsServedSuppliers({ senderRolle }: Statement, claim: Claim): boolean {
  if (claim.kind !== 'values' || isSupplied(claim.lokation.objekttyp)) return false;
  return claim.zeitscheiben.some(({ values }) =>
    values
      ? Object.keys(values).some((path) => findStammdatum(claim.lokation.objekttyp, path)?.perSupply)
      : senderRolle !== 'NB' && senderRolle !== 'MSB',
  );
}
