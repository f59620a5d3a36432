import type { Sql } from '../../store/sql.js';
import { refersTo, type Document } from './document.js';
import { EdifactDocument } from './edifact-document.js';
import { PushDocument } from './push-document.js';
import { claimedBy } from './redact-values.js';
import { mentionsIn, namesIn, Scope, type Mention, type Target } from './scope.js';
import { findLinkedEntries, findStrayEntries, searchStrayEntries, type JournalEntry } from './store/journal.js';
import { findStateVersions, type StateVersion } from './store/states.js';

/** How many journal IDs one query searches. Between two queries, the embedded database serves others. */
const IDS_PER_SEARCH = 20_000;

/** How far a search has got, and the Vorgänge that it has found. */
export interface Searched {
  last: number;
  ids: readonly number[];
}

/** All that the hub holds about one object: its states of all commits, and its Vorgänge of all statuses. */
export class Holdings {
  readonly documents: Document[] = [];
  private readonly ids = new Set<number>();

  private constructor(
    private readonly target: Target,
    readonly versions: readonly StateVersion[],
  ) {}

  /**
   * No index leads to a Vorgang that names no object, such as a rejection or an APERAK. So this walks the journal up to
   * `last`, from where an earlier search has stopped.
   */
  static async gather(
    sql: Sql,
    target: Target,
    last: number,
    earlier: Searched = { last: 0, ids: [] },
  ): Promise<Holdings> {
    const holdings = new Holdings(target, await findStateVersions(sql, target.lokationId));
    holdings.add((await findLinkedEntries(sql, target.lokationId, earlier.ids)).map(open));
    const followed = new Set<string>();
    const fresh = (clues: string[]): string[] => clues.filter((clue) => !followed.has(clue) && followed.add(clue));
    for (let size = -1; size < holdings.ids.size;) {
      size = holdings.ids.size;
      await holdings.addRequests(sql);
      const taken = holdings.taken(holdings.scope());
      const belongs = holdings.recognizer(taken);
      const clues = {
        // Nothing answers an APERAK or a CONTRL, which have no PID, or a push.
        vorgangsnummern: fresh(holdings.documents.flatMap(({ entry }) => (entry.pid && entry.vorgangsnummer) || [])),
        texts: fresh([target.lokationId, ...taken.flatMap(({ details }) => details.surname ?? [])]),
      };
      if (clues.vorgangsnummern.length + clues.texts.length === 0) continue;
      for (let after = earlier.last; after < last; after += IDS_PER_SEARCH) {
        const found = await searchStrayEntries(sql, after, Math.min(after + IDS_PER_SEARCH, last), clues);
        holdings.add(found.map(open).filter(belongs));
      }
    }
    return holdings;
  }

  scope(): Scope {
    const today = this.versions.at(-1)?.state;
    const claimed = this.documents.flatMap(({ entry }) => claimedBy(entry.statement));
    return new Scope(this.target, today ? mentionsIn(today) : [], [
      ...claimed.filter(({ lokationId }) => lokationId === this.target.lokationId),
      ...this.versions.flatMap(({ state }) => mentionsIn(state)),
    ]);
  }

  /** Each mention that the scope takes, the newest states' first. */
  taken(scope: Scope): Mention[] {
    return [
      ...this.versions.toReversed().flatMap(({ state }) => mentionsIn(state).filter((mention) => scope.takes(mention))),
      ...this.documents.flatMap((document) => document.taken(scope)),
    ];
  }

  private add(documents: readonly Document[]): void {
    for (const document of documents) {
      if (!this.ids.has(document.entry.id)) this.documents.push(document);
      this.ids.add(document.entry.id);
    }
    for (const answer of this.documents) {
      if (!(answer instanceof EdifactDocument) || answer.moment !== undefined) continue;
      const request = this.documents.find(({ entry }) => refersTo(answer, entry));
      if (request instanceof EdifactDocument) answer.moment = request.moment;
    }
  }

  /** A request may identify its MaLo by the address, and only the answer gives the ID. */
  private async addRequests(sql: Sql): Promise<void> {
    const senders = this.documents.flatMap(({ entry }) => [entry.sender ?? [], entry.recipient ?? []].flat());
    const numbers = this.documents.flatMap(({ references }) => references);
    const found = await findStrayEntries(sql, [...new Set(senders)], numbers);
    this.add(found.filter((entry) => this.documents.some((answer) => refersTo(answer, entry))).map(open));
  }

  /** A name alone does not tie a stray Vorgang to the object: it may be a namesake's, or about the customer's other one. */
  private recognizer(taken: readonly Mention[]): (stray: Document) => boolean {
    const names = namesIn(taken.filter(isOfCustomer));
    const located = [...this.versions.flatMap(({ state }) => mentionsIn(state)), ...taken].filter(isOfObject);
    const [ofObject, ofAny] = [placesIn(located), placesIn([...located, ...taken])];
    return (stray) => {
      const { lokationen, source } = stray.entry;
      if (lokationen.length === 0 && source.includes(this.target.lokationId)) return true;
      if (this.documents.some(({ entry }) => refersTo(stray, entry))) return true;
      const mentions = stray.mentions();
      const own = placesIn(mentions.filter(isOfObject));
      const isHere = own.size > 0 && ofObject.size > 0 ? share(own, ofObject) : share(placesIn(mentions), ofAny);
      return isHere && share(namesIn(mentions.filter(isOfCustomer)), names);
    };
  }
}

const isOfObject = ({ path }: Mention): boolean => path === 'anschrift';

/** An owner and a manager stand in the messages about every flat of a house. */
const isOfCustomer = ({ path }: Mention): boolean => path !== 'anschlussnehmer' && path !== 'hausverwalter';

function placesIn(mentions: readonly Mention[]): Set<string> {
  return new Set(mentions.flatMap(({ details }) => details.place ?? []));
}

function share(some: ReadonlySet<string>, others: ReadonlySet<string>): boolean {
  return [...some].some((one) => others.has(one));
}

function open(entry: JournalEntry): Document {
  return entry.origin === 'PUSH' ? new PushDocument(entry) : new EdifactDocument(entry);
}
