import { expect, test } from 'vitest';
import * as m from '../support/messages/index.js';
import { OPERATOR_TOKEN } from '../support/server.js';
import type { SmallHub } from './hub.js';

const FLATS = 100;

export function cases(hub: () => SmallHub) {
  const flats = Array.from({ length: FLATS }, m.freshIds);
  const table = (header: string, cells: (flat: (typeof flats)[number], n: number) => string) =>
    [`lokationId;${header}`, ...flats.map((flat, n) => `${flat.malo};${cells(flat, n)}`)].join('\n');
  async function load(body: string, token: string) {
    const headers = { authorization: `Bearer ${token}` };
    const response = await fetch(`${hub().url}/csv?at=2026-01-01`, { method: 'POST', headers, body });
    return (await response.json()) as { counts: object; problems: { code: string }[] };
  }

  test('a table with a row for each flat of a block is loaded', async () => {
    const bundleOf = ({ malo, melo }) => {
      const positionen = [malo, melo, flats[0]!.nelo].map((lokationId) => ({ lokationId }));
      return `"${JSON.stringify({ strukturen: [{ positionen }] }).replaceAll('"', '""')}"`;
    };
    const first = table('netzbetreiber;lieferant;lokationsbuendel', (flat) => `${m.NB};${m.LF_A};${bundleOf(flat)}`);
    expect((await load(first, OPERATOR_TOKEN)).counts).toMatchObject({ applied: FLATS });

    const names = table('kundeDesLieferanten.nachname', (_, n) => `Muster ${n}`);
    expect((await load(names, await hub().token(m.LF_A, 'LF'))).counts).toMatchObject({ applied: FLATS });
  });

  test('the same table from a supplier with no role is rejected row by row', async () => {
    const names = table('kundeDesLieferanten.nachname', (_, n) => `Fremd ${n}`);
    const { counts, problems } = await load(names, await hub().token(m.LF_B, 'LF'));
    expect(counts).toMatchObject({ applied: 0, rejected: FLATS });
    expect(problems.map(({ code }) => code)).toEqual(Array(FLATS).fill('NOT_RESPONSIBLE'));
  });
}
