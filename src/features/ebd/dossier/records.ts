import type { Instant } from '../../../domain/period.js';
import type { Zuordnung } from '../../../domain/state.js';
import type { MpId } from '../../../domain/statement.js';
import { indexAt } from '../../../domain/timeline.js';
import { sliceAt, zuordnungenOf, type View } from '../../../domain/view.js';
import type { Hub } from '../../../hub/hub.js';
import { Reading } from '../../../hub/read/reading.js';
import type { Objekttyp } from '../../../katalog/market.js';
import { ZUORDNUNG_PIDS } from '../../../katalog/pids/zuordnung-pids.js';
import { searchKey } from '../../../katalog/search.js';
import type { StammdatenOf } from '../../../katalog/stammdaten/index.js';
import type { Head } from '../../../store/head.js';
import type { Sql } from '../../../store/sql.js';
import { termValue } from '../../../store/terms.js';
import type { VorgangNumber } from '../../../store/write/find-numbers.js';
import { referenceKey } from '../../../store/write/links.js';
import { findByGeraetenummer, findMessage, findMessages, hasChangedSince } from '../store/find-messages.js';
import { ProcessMessage } from '../utilmd/message.js';

type Edge =
  | 'marktlokationen'
  | 'messlokationen'
  | 'netzlokationen'
  | 'technischeRessourcen'
  | 'steuerbareRessourcen'
  | 'tranchen'
  | 'ruhendeMarktlokationen';

export type ValuesOf<O extends Objekttyp> = Partial<StammdatenOf<O> & Record<Edge, readonly string[]>>;

/** A Vorgang about an object, with what has been said to it. */
export interface Exchange {
  request: ProcessMessage;
  replies: ProcessMessage[];
}

const PROCESS_PIDS = [...ZUORDNUNG_PIDS.keys()];

/** The key by which a walk notes that it has looked for a meter. No Vorgang is linked under it. */
export function meterKey(geraetenummer: string): string {
  return `meter:${termValue(searchKey('geraetenummer', geraetenummer))}`;
}

/** What one party may know as of one commit: its views, and the Vorgänge that it sent or received. */
export class Records {
  readonly reading: Reading;
  /** The IDs and reference keys that have been read, so that a later change to any of them can be noticed. */
  readonly keys = new Set<string>();
  /** The histories by ID. Many steps of a tree ask for the same one, which takes two queries. */
  private readonly histories = new Map<string, Promise<Exchange[]>>();

  constructor(
    readonly hub: Hub,
    readonly party: MpId,
    readonly head: Head,
  ) {
    this.reading = new Reading(hub, party);
  }

  async view(id: string): Promise<View | undefined> {
    this.keys.add(id);
    const view = await this.reading.view(id, this.head.known);
    if (view?.state.graphKey) this.keys.add(view.state.graphKey);
    return view;
  }

  /** An object's values at an instant. Undefined where the party does not see an object of that type then. */
  async values<O extends Objekttyp>(objekttyp: O, id: string, at: Instant): Promise<ValuesOf<O> | undefined> {
    const view = await this.view(id);
    return view?.objekttyp === objekttyp ? (sliceAt(view, at)?.values as ValuesOf<O> | undefined) : undefined;
  }

  /**
   * Gives `at` if the party sees the object then. Otherwise it gives the next instant at which the party does, or else
   * the last one.
   */
  async nearest(id: string, at: Instant): Promise<Instant> {
    const access = (await this.view(id))?.access ?? [];
    const next = access[indexAt(access, at)];
    return next ? Math.max(at, next.from) : (access.at(-1)?.until ?? at + 1) - 1;
  }

  /** The suppliers' Zuordnungen, oldest first. */
  async zuordnungen(id: string): Promise<Zuordnung[]> {
    const view = await this.view(id);
    return (view ? zuordnungenOf(view) : []).filter(({ rolle }) => rolle === 'LF').sort((a, b) => a.from - b.from);
  }

  /** The requests and answers about an object's Zuordnungen, oldest first. */
  history(id: string): Promise<Exchange[]> {
    let history = this.histories.get(id);
    if (!history) this.histories.set(id, (history = this.loadHistory(id)));
    return history;
  }

  /** The Vorgänge that answer or withdraw any of these requests. */
  repliesTo(...requests: ProcessMessage[]): Promise<ProcessMessage[]> {
    return this.messages(requests.map(referenceKey), PROCESS_PIDS);
  }

  /** The Vorgang with this number, if it was sent to the party. */
  async received(number: VorgangNumber): Promise<ProcessMessage | undefined> {
    this.keys.add(referenceKey(number));
    const row = await findMessage(this.hub.database, number);
    return row?.recipient === this.party && row.id <= this.head.lastVorgang ? new ProcessMessage(row) : undefined;
  }

  /** The party's Vorgänge with these PIDs that are linked to any of `keys`: objects' IDs and reference keys. */
  async messages(keys: readonly string[], pids: readonly string[]): Promise<ProcessMessage[]> {
    for (const key of keys) this.keys.add(key);
    const rows = await findMessages(this.hub.database, { keys, pids, head: this.head, party: this.party });
    return rows.map((row) => new ProcessMessage(row));
  }

  /** The MeLos that have this meter at `at`, or when they begin. */
  async messlokationenWith(geraetenummer: string, at: Instant): Promise<string[]> {
    const key = searchKey('geraetenummer', geraetenummer);
    this.keys.add(meterKey(geraetenummer));
    const found: string[] = [];
    for (const id of await findByGeraetenummer(this.hub.database, termValue(key))) {
      const { zaehler = [] } = (await this.values('MESSLOKATION', id, await this.nearest(id, at))) ?? {};
      if (zaehler.some((one) => searchKey('geraetenummer', one.geraetenummer) === key)) found.push(id);
    }
    return found;
  }

  isOutdated(sql: Sql): Promise<boolean> {
    return hasChangedSince(sql, this.head, [...this.keys], this.party);
  }

  private async loadHistory(id: string): Promise<Exchange[]> {
    const requests = await this.messages([id], PROCESS_PIDS);
    const replies = await this.repliesTo(...requests);
    return requests.map((request) => ({ request, replies: replies.filter((reply) => reply.answers(request)) }));
  }
}
