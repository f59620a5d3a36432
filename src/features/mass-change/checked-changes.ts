import { StringDecoder } from 'node:string_decoder';
import { Spool } from '../../api/server/spool.js';
import type { HubSettings } from '../../hub/settings.js';
import { Refusal, type Change } from './change.js';

/**
 * The changes between their check and their commit, on disk. So exactly what was checked is stored, and the transaction
 * that holds the lock needs no second connection to match a filter or to compare a table.
 */
export class CheckedChanges {
  private readonly spool = new Spool();
  /** The IDs of the changed objects. The set stops growing once it is beyond `maxAtomicObjects`. */
  private readonly objects = new Set<string | undefined>();

  constructor(private readonly settings: HubSettings) {}

  get fitOneTransaction(): boolean {
    return this.objects.size <= this.settings.maxAtomicObjects;
  }

  async add(changes: readonly Change[]): Promise<void> {
    for (const { push } of changes) if (this.fitOneTransaction) this.objects.add(push?.lokationId);
    await this.spool.write(Buffer.from(changes.map((change) => `${JSON.stringify(change)}\n`).join('')));
    const { maxUploadBytes } = this.settings;
    if (this.spool.size <= maxUploadBytes) return;
    const message = `As JSON, its pushes take more than the limit of ${maxUploadBytes} bytes (HUB_MAX_UPLOAD_BYTES). Split it into several.`;
    throw new Refusal('MASS_CHANGE_TOO_LARGE', message);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Change> {
    const decoder = new StringDecoder();
    let rest = '';
    for await (const bytes of this.spool.read()) {
      const lines = (rest + decoder.write(bytes)).split('\n');
      rest = lines.pop()!;
      for (const line of lines) yield JSON.parse(line) as Change;
    }
  }

  close(): Promise<void> {
    return this.spool.close();
  }
}
