import { afterAll, beforeAll, expect } from 'vitest';
import { freshIds, LF_A, LF_B, MSB, NB } from '../support/messages/index.js';
import { startTestHub, type TestHub } from '../support/server.js';

let pushes = 0;

/** A hub for the tests of one file, with tokens for the usual parties and short ways to fill it. */
export function useMarket(options?: Parameters<typeof startTestHub>[0]) {
  const market = {} as Awaited<ReturnType<typeof openMarket>>;
  beforeAll(async () => void Object.assign(market, await openMarket(options)));
  afterAll(() => market.close());
  return market;
}

export async function openMarket(options?: Parameters<typeof startTestHub>[0]) {
  const hub: TestHub = await startTestHub(options);
  const tokens = {
    nb: await hub.token(NB, 'NB'),
    a: await hub.token(LF_A, 'LF'),
    b: await hub.token(LF_B, 'LF'),
    msb: await hub.token(MSB, 'MSB'),
  };

  /** A push that must apply. `values` is keyed by the object's field, such as `marktlokation`. */
  async function state(lokationId: string, from: string, values: object, token = tokens.nb) {
    const input = { vorgangsnummer: `P${++pushes}`, lokationId, zeitscheiben: [{ from, ...values }] };
    const receipt = await hub.push(input, token);
    expect(receipt.status, JSON.stringify(receipt.problems)).toBe('APPLIED');
    return receipt;
  }

  /** A MaLo with a MeLo and a meter, from January 2026. */
  async function house(marktlokation: object = {}) {
    const ids = freshIds();
    const positionen = [
      { lokationId: ids.malo, objektcode: '9992000001016' },
      { lokationId: ids.melo, objektcode: '9992000001032' },
    ];
    await state(ids.malo, '2026-01-01', {
      marktlokation: {
        lieferant: LF_A,
        messstellenbetreiber: MSB,
        energierichtung: 'VERBRAUCH',
        spannungsebene: 'NIEDERSPANNUNG',
        lokationsbuendel: { strukturen: [{ code: '9992000000026', positionen }] },
        ...marktlokation,
      },
    });
    await state(ids.melo, '2026-01-01', { messlokation: { messstellenbetreiber: MSB } });
    const meter = `Z${ids.malo}`;
    await state(ids.melo, '2026-01-01', { messlokation: { zaehler: [{ geraetenummer: meter }] } }, tokens.msb);
    return { ...ids, meter };
  }

  return { ...hub, ...tokens, state, house };
}

export const jahresmenge = (wert: number | string) => ({
  marktlokation: { veranschlagteJahresmenge: { wert: String(wert), einheit: 'KWH' } },
});

export const codesOf = ({ errors }: { errors?: { extensions: { code: string } }[] }) =>
  errors?.map(({ extensions }) => extensions.code);
