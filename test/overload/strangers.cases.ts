import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { DEFAULT_JOURNAL_LIMITS } from '../../src/hub/settings.js';
import * as m from '../support/messages/index.js';
import type { SmallHub } from './hub.js';

export function cases(hub: () => SmallHub) {
  test('a small packed file of empty Vorgänge adds no more than the quota to the journal', async () => {
    const { maxRejectedPerDay } = DEFAULT_JOURNAL_LIMITS;
    const sender = '9900000000134';
    const empty = (nr: string): m.Vorgang => {
      const header = { sender, recipient: m.NB, sent: '2026-11-01T10:00', nr };
      return { ...header, type: 'UTILMD', pid: '', bgm: 'E03', segments: [`IDE+24+${nr}`] };
    };
    const file = m.interchange([...Array(maxRejectedPerDay - 1).fill(empty('X')), empty('LAST'), empty('BEYOND')]);
    const token = await hub().token(sender, 'LF');
    const { receipts } = await hub().edifact(gzipSync(file), token);
    expect(receipts).toHaveLength(maxRejectedPerDay + 1);
    expect(receipts.filter(({ problems }) => problems.at(-1).code === 'NOT_STORED')).toMatchObject([
      { vorgangsnummer: 'BEYOND', status: 'REJECTED' },
    ]);
    const { vorgaenge } = await hub().query('{ vorgaenge(first: 1) { nodes { vorgangsnummer } } }', {}, token);
    expect(vorgaenge.nodes).toEqual([{ vorgangsnummer: 'LAST' }]);
  });
}
