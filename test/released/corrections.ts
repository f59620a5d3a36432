// Where today's hub differs from a release on that release's own database, because the release was wrong.
import { expect } from 'vitest';
import { LF_C, NB_2 } from '../support/messages/index.js';
import type { TestHub } from '../support/server.js';
import { MISTAKEN } from './fill.js';
import type { NO_DIFFERENCE } from './record.js';

interface Corrections {
  /** Gives today's value for each part of a recorded answer, as a reviver of `JSON.parse` does. */
  answer(key: string, value: any): unknown;
  /** The headers that today's hub gives in place of the recorded ones, by the name of the call. */
  headers: Record<string, Record<string, string>>;
  /** What `rebuild` changes. */
  rebuild: Partial<typeof NO_DIFFERENCE> & { objects?: string[] };
  afterRebuild(hub: TestHub): Promise<void>;
}

export const CORRECTIONS: Record<string, Corrections | undefined> = {
  '0.1.0': {
    // A use that S2.1 names has its S2.2 code too, where only one fits.
    answer: (key, value) =>
      key === 'verwendung' && value?.code === null && value.zwecke?.join() === 'NETZNUTZUNGSABRECHNUNG'
        ? { ...value, code: 'V01' }
        : value,
    // The release could only write BO4E.
    headers: { 'DELETE /bo4e': { allow: 'GET, POST' } },
    // The end in 9999, the country and two Anmeldungen are read otherwise, and the customer that was sent to another NB is held.
    rebuild: {
      changedStatements: 4,
      changedStatuses: 1,
      objects: [MISTAKEN.endIn9999, MISTAKEN.lowerCaseLand, MISTAKEN.claimedByAnother],
    },
    async afterRebuild(hub) {
      const read = async (id: string, fields: string, marktpartner?: string) => {
        const query = `{ marktlokation(id: "${id}", at: "2026-12-01") { ${fields} } }`;
        return (await hub.query(query, {}, marktpartner && { marktpartner })).marktlokation;
      };
      expect(await read(MISTAKEN.endIn9999, 'validUntil')).toEqual({ validUntil: null });
      expect(await read(MISTAKEN.lowerCaseLand, 'anschrift { land }')).toEqual({ anschrift: { land: 'DE' } });
      expect(await read(MISTAKEN.claimedByAnother, 'kundeDesLieferanten { __typename }', NB_2)).toEqual({
        kundeDesLieferanten: null,
      });
      // These have a receipt, so they stay in force although their envelopes would be refused today.
      for (const id of [MISTAKEN.testInterchange, MISTAKEN.forgedEnvelope])
        expect(await read(id, 'lieferant { id }')).toEqual({ lieferant: { id: LF_C } });
    },
  },
};
