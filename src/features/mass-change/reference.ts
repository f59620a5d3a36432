import { createHmac } from 'node:crypto';
import { requireWriter, type Caller } from '../../hub/caller.js';
import { newChangeSet, type ChangeSetDraft, type Notes } from '../../hub/change-sets/change-set.js';
import type { Hub } from '../../hub/hub.js';
import { readHead, type Head } from '../../store/head.js';
import type { Sql } from '../../store/sql.js';
import { Refusal } from './change.js';
import type { MassChangeRow } from './store/entities.js';
import { findByReference, findMassChange, saveMassChange, type StoredMassChange } from './store/mass-changes.js';

export interface Identity extends Notes, Pick<ChangeSetDraft, 'kind'> {
  /** Unset: the mass change is known by its content, and only until it is finished. */
  reference?: string;
  sender?: string;
  /** A digest of all that the mass change says. */
  content: string;
}

/** Ties a mass change to its change set, however often it is sent. */
export class Reference {
  /** The mass change as the hub had it when it was sent this time. */
  earlier: StoredMassChange | undefined;
  /** The stored change set, once there is one. */
  changeSetId: string | null = null;
  /** A keyed hash of the reference. A change set is its actor's alone, so the operator's references are apart from a sender's own. */
  readonly key: string;
  private readonly content: string;
  private readonly isNamed: boolean;
  private readonly draft: ChangeSetDraft;

  private constructor(
    caller: Caller,
    { reference, sender, content, ...notes }: Identity,
    private readonly today: Head,
  ) {
    const keyed = (value: unknown): string =>
      createHmac('sha256', today.secret).update(JSON.stringify(value)).digest('hex');
    const party = caller.kind === 'party' ? caller.reader : undefined;
    this.isNamed = reference !== undefined;
    this.key = keyed([party, sender ?? party, reference ?? [content]]);
    this.content = keyed(content);
    this.draft = newChangeSet(caller, notes);
  }

  static async open(hub: Hub, caller: Caller, identity: Identity): Promise<Reference> {
    requireWriter(caller);
    const reference = new Reference(caller, identity, await readHead(hub.database));
    reference.earlier = await reference.find(hub.database);
    return reference;
  }

  /** The hub as it stood when the mass change was first sent. By it, a filter or a table gives the same changes each time. */
  get start(): Head {
    if (!this.earlier) return this.today;
    const { known, lastVorgang, began } = this.earlier;
    return { known, lastVorgang, now: began, secret: this.today.secret };
  }

  /** The change up to which an unfinished mass change is stored. */
  get reached(): MassChangeRow['reached'] {
    return this.earlier?.finished === false ? this.earlier.reached : null;
  }

  /** The change set for a commit. It is asked under the lock, as the same mass change may be running twice. */
  async changeSetFor(sql: Sql): Promise<ChangeSetDraft> {
    await this.find(sql);
    return { ...this.draft, id: this.changeSetId ?? this.draft.id };
  }

  /** `sql` must be the transaction that stores the changes. */
  save(sql: Sql, changeSet: string, progress: Pick<MassChangeRow, 'total' | 'reached' | 'finished'>): Promise<void> {
    const { known, lastVorgang, now: began } = this.start;
    const { key: reference, content } = this;
    return saveMassChange(sql, { changeSet, reference, content, known, lastVorgang, began, ...progress });
  }

  private async find(sql: Sql): Promise<StoredMassChange | undefined> {
    const { changeSetId, key, isNamed } = this;
    const stored = await (changeSetId ? findMassChange(sql, changeSetId) : findByReference(sql, key, isNamed));
    if (!stored) return undefined;
    if (stored.retracted) {
      const message =
        'Its change set was retracted while it was being stored, so the rest is not. Sending it again begins anew.';
      throw new Refusal('RETRACTED_MEANWHILE', message);
    }
    if (stored.content !== this.content) {
      const message = `The reference has been used for other content, in the change set ${stored.changeSet}. Give each mass change its own, or retract that one.`;
      throw new Refusal('DUPLICATE_REFERENCE', message);
    }
    this.changeSetId = stored.changeSet;
    return stored;
  }
}
