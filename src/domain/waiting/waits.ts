import type { Funktion } from '../../katalog/market.js';
import { actsOf } from '../fold/acts.js';
import type { Folded } from '../fold/fold.js';
import { isVorgangKey, objectsOf, vorgangKey } from '../fold/keys.js';
import { Ledger } from '../fold/ledger.js';
import { foldNetzbetreiber } from '../fold/netzbetreiber.js';
import { overlaps } from '../period.js';
import type { Grant } from '../state.js';
import type { MpId, Statement } from '../statement.js';
import { agreedIn, hasClaim, nbBehind } from './agreement.js';
import { firstHolders } from './first-holders.js';

/** A statement has no effect under `key`, and is left out of that key's folds, until `party` has a say there. */
export type Wait = readonly [key: string, party: MpId];

export const NO_WAITS: readonly Wait[] = [];

const NOBODY: ReadonlySet<MpId> = new Set();

/** Whether a Funktion lets a party's values count without its being the NB. */
const isAssigned = (funktion: Funktion): boolean => funktion !== 'NB' && funktion !== 'UENB';

/**
 * Finds the keys under which the statements of one fold wait. Under its other keys a statement joins the fold. Joining
 * is never wrong, only slower, so a statement joins in every doubtful case. `awaitedIn` must name a wait's party before
 * that wait ends.
 */
export class Waits {
  private agreed?: Set<Statement>;
  private holders?: { first: ReadonlyMap<string, MpId>; ever(id: string): ReadonlySet<MpId> };

  constructor(
    private readonly statements: readonly Statement[],
    private readonly folded: Folded,
  ) {}

  /** The waits of one statement, whose fold keys are `keys`. */
  of(statement: Statement, keys: readonly string[]): readonly Wait[] {
    const { id, sender, refersTo } = statement;
    if (this.folded.mabis || (keys.length === 1 && this.folded.statusOf(id) === 'APPLIED')) return NO_WAITS;
    if (hasClaim(statement, 'consent', 'withdrawal'))
      return this.isAgreed(statement) ? NO_WAITS : [[vorgangKey(refersTo!), sender]];

    const nb = nbBehind(statement, this.isAgreed);
    const withRole = this.objectsWithRole(statement);
    const idle = keys.filter(
      (key) =>
        !isVorgangKey(key) &&
        !withRole?.has(key) &&
        !(nb && this.grantsAt(key, nb).some(({ funktionen }) => funktionen.includes('NB'))),
    );
    if (idle.length === 0) return NO_WAITS;
    return nb ? this.ofNb(statement, nb, idle) : idle.map((key) => [key, sender]);
  }

  private ofNb(statement: Statement, nb: MpId, idle: readonly string[]): readonly Wait[] {
    const { sender, claims, byOperator, origin } = statement;
    const { first, ever } = (this.holders ??= this.findHolders());
    const foreign = new Set(idle.filter((id) => !ever(id).has(nb)));
    if (hasClaim(statement, 'request') && !this.isAgreed(statement)) return [...foreign].map((id) => [id, sender]);
    // Only an object that another NB has for good keeps the statement from bringing its other objects into the hub.
    if (![...foreign].some((id) => first.has(id))) return NO_WAITS;

    // These NBs would give the statement an effect on a foreign object by holding it.
    const others = new Map<string, Set<MpId>>();
    const add = (id: string, parties: Iterable<MpId>): unknown =>
      others.set(id, new Set([...(others.get(id) ?? []), ...parties]));
    for (const claim of claims) {
      if (claim.kind === 'handover' && byOperator) {
        if (origin === 'PUSH') return NO_WAITS;
        add(claim.lokation.id, [claim.to]);
      } else if ((claim.kind === 'values' || claim.kind === 'request') && !foreign.has(claim.lokation.id)) {
        // A reference counts while any one NB holds both ends.
        for (const { id } of objectsOf(claim)) add(id, ever(claim.lokation.id));
      }
    }
    return [...foreign].flatMap((id) => {
      const parties = [...(others.get(id) ?? [])];
      if (parties.some((party) => ever(id).has(party))) return [];
      return [...new Set([sender, nb, ...parties])].map((party): Wait => [id, party]);
    });
  }

  /** The objects at which the sender is a supplier or an MSB at some time in the statement's periods. */
  private objectsWithRole({ sender, senderRolle, claims }: Statement): Set<string> | undefined {
    if (senderRolle === 'NB') return undefined;
    const objects = new Set<string>();
    for (const claim of claims) {
      if (claim.kind !== 'values') continue;
      const own = this.grantsAt(claim.lokation.id, sender).filter(({ funktionen }) => funktionen.some(isAssigned));
      if (own.some((grant) => claim.zeitscheiben.some((period) => overlaps(grant, period))))
        objects.add(claim.lokation.id);
    }
    return objects;
  }

  private grantsAt(id: string, party: MpId): readonly Grant[] {
    return this.folded.objects.get(id)?.grants[party] ?? [];
  }

  private readonly isAgreed = (statement: Statement): boolean =>
    (this.agreed ??= agreedIn(this.statements)).has(statement);

  /** A state does not show an NB whose claim was replaced or whose handover was withdrawn, yet its words may matter. */
  private findHolders(): NonNullable<Waits['holders']> {
    const acts = actsOf(this.statements, new Ledger());
    const nodes = foldNetzbetreiber(acts, new Ledger());
    return { first: firstHolders(acts), ever: (id) => nodes.get(id)?.netzbetreiber ?? NOBODY };
  }
}
