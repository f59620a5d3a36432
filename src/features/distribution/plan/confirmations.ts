import { cached, flatMap } from '../../../domain/groups.js';
import type { Period } from '../../../domain/period.js';
import type { Zuordnung } from '../../../domain/state.js';
import type { LokationRef, MpId, Statement } from '../../../domain/statement.js';
import { germanDay } from '../../../domain/time.js';
import { namedUnder } from '../../../domain/view-buendel.js';
import { zuordnungenOf } from '../../../domain/view.js';
import type { Route } from './route.js';
import type { Truth } from './truth.js';

/** A supply, with the statement that has confirmed it. */
type Confirmation = Period & { by: Statement };

/** Finds a recipient's confirmed supplies. Some PIDs are owed again after each, even where no value has changed. */
export class Confirmations {
  private readonly statements: ReadonlyMap<number, Statement>;
  /** The results are kept by object and supplier, as most routes between the two ask for the same. */
  private readonly found = new Map<string, Confirmation[]>();

  constructor(
    private readonly truth: Truth,
    history: readonly Statement[],
  ) {
    this.statements = new Map(history.map((statement) => [statement.id, statement]));
  }

  /** The supplies that give the recipient a role at the route's subject. A new tenant of the same supplier is a new supply. */
  on({ subject, recipient }: Route): Confirmation[] {
    return cached(this.found, `${subject.id} ${recipient}`, () =>
      flatMap(suppliedAround(subject, recipient, this.truth), (id) => this.at(id, recipient)),
    );
  }

  private at(id: string, supplier: MpId): Confirmation[] {
    const isConfirmed = ({ party, rolle, basis }: Zuordnung): boolean =>
      party === supplier && rolle === 'LF' && basis === 'CONFIRMATION';
    const view = this.truth.objects.get(id)?.zuordnungen.some(isConfirmed) && this.truth.view(id, supplier);
    return flatMap(view ? zuordnungenOf(view).filter(isConfirmed) : [], ({ from, until, source }) => {
      const by = this.statements.get(source);
      return by ? { from, until, by } : [];
    });
  }
}

/** The IDs of the objects whose supply can give a supplier a role at `subject`. */
export function suppliedAround(subject: LokationRef, supplier: MpId, truth: Truth): Set<string> {
  const linked = (id: string, path: string): string[] => {
    const view = truth.view(id, supplier);
    return view ? [...namedUnder(view, path).keys()] : [];
  };
  const malos = subject.objekttyp === 'MARKTLOKATION' ? [subject.id] : linked(subject.id, 'marktlokationen');
  return new Set([subject.id, ...malos, ...flatMap(new Set(malos), (id) => linked(id, 'tranchen'))]);
}

/**
 * Whether the recipient was told before a Zuordnung was confirmed. Messages of one day belong to the same Zuordnung,
 * in whatever order they reach the hub.
 */
export function toldBefore(telling: Statement, confirmation: Statement): boolean {
  if (telling.id > confirmation.id) return false;
  if (telling.origin === 'HUB') return true;
  if (telling.origin === 'PUSH') return telling.nachrichtendatum <= confirmation.nachrichtendatum;
  return germanDay(telling.nachrichtendatum) < germanDay(confirmation.nachrichtendatum);
}
