import { CUSTOMER_CHANGE } from '../../katalog/pids/zuordnung-pids.js';
import { confirmedAnmeldungen } from '../fold/anmeldungen.js';
import { addTo, cached } from '../groups.js';
import type { MpId, Statement } from '../statement.js';
import { communicatedRuns, type Run } from './communicated.js';

/** A message, or a run of pushes that are marked as communicated, with the last of them as its statement. */
export interface Telling {
  statement: Statement;
  run?: Run;
}

/** What each party was told: by UTILMD that came in, by UTILMD that the hub wrote, or outside the hub. */
export class Told {
  /** The messages that name an object, by its ID and then by their sender and their recipient. */
  private readonly messages = new Map<string, Map<MpId, Map<MpId, Telling[]>>>();
  private readonly runs: Telling[];
  /** The journal IDs of each Anmeldung's confirmations. With one, it has told the NB of its customer, as a 55109 would. */
  readonly confirmations = new Map<Statement, number[]>();

  /** `history` is all statements of connected objects, those that the hub wrote included, in order of arrival. */
  constructor(history: readonly Statement[]) {
    this.runs = communicatedRuns(history).map((run) => ({ statement: run.last, run }));
    for (const { anmeldung, confirmation } of confirmedAnmeldungen(history))
      addTo(this.confirmations, anmeldung, confirmation.id);
    for (const statement of history) {
      const { sender, recipient, lokationen } = statement;
      if (recipient === undefined) continue;
      const telling = { statement };
      for (const { id } of lokationen) {
        const bySender = cached(this.messages, id, () => new Map());
        addTo(
          cached(bySender, sender, () => new Map()),
          recipient,
          telling,
        );
      }
    }
  }

  /**
   * The messages and runs by which a sender may have told a recipient of an object by a PID. The one that counts most
   * comes last.
   */
  tellings(lokationId: string, sender: MpId, recipient: MpId, pid: string): Telling[] {
    const messages = this.messages.get(lokationId)?.get(sender)?.get(recipient) ?? [];
    const tells = ({ statement }: Telling): boolean =>
      statement.pid === pid || (pid === CUSTOMER_CHANGE && this.confirmations.has(statement));
    return [...messages.filter(tells), ...this.runs].sort(
      (a, b) => dateOf(a) - dateOf(b) || a.statement.id - b.statement.id,
    );
  }

  /** The parties that a sender may have told of an object. Some of them may have lost their role since. */
  recipientsOf(lokationId: string, sender: MpId): Set<MpId> {
    const recipients = new Set(this.messages.get(lokationId)?.get(sender)?.keys());
    for (const { run } of this.runs) for (const party of run!.partiesOf(lokationId)) recipients.add(party);
    return recipients;
  }
}

function dateOf({ statement, run }: Telling): number {
  return run?.nachrichtendatum ?? statement.nachrichtendatum;
}
