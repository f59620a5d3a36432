// Warnings that no statement shows by itself, only together with what the hub holds.
import { expect, test } from 'vitest';
import * as m from '../support/messages/index.js';
import { codesOf, type Input, useMarket } from './market.js';
import { JAN, JUL, nbTo, OCT, toNb } from './openings.js';

const { LF_A, LF_B, MSB, BK_A } = m;
const { send, submit, supplies } = useMarket();

const warningsOf = async (...inputs: Input[]) => (await submit(...inputs)).map(codesOf);

test('a pushed value of one supply says where it does not hold', async () => {
  const id = m.freshIds().malo;
  const of = (marktlokation: object) => ({ id, from: JAN, values: { marktlokation } });
  await send(
    { ...of({ lieferant: LF_A }), asOf: '2026-10-31' },
    { ...of({ lieferant: LF_B }), from: JUL, asOf: '2026-10-31' },
  );
  expect(
    await warningsOf(
      { ...of({ haushaltskunde: true }), by: LF_A, asOf: '2026-10-30' },
      { ...of({ haushaltskunde: true }), by: LF_A },
      { ...of({ bilanzkreis: BK_A }), until: OCT },
      { ...of({ bilanzkreis: BK_A }), until: JUL },
      of({ bilanzkreis: BK_A }),
    ),
  ).toEqual([['OTHER_SUPPLY'], [], ['OTHER_SUPPLY'], [], []]);
});

test('a pushed value that no message can carry is kept with a warning, also where a merge makes it', async () => {
  const id = m.freshIds().malo;
  const of = (veranschlagteJahresmenge: object, merge = false) => ({
    id,
    from: JAN,
    values: { merge, marktlokation: { lieferant: LF_A, veranschlagteJahresmenge } },
  });
  expect(
    await warningsOf(
      of({ wert: '3500.5', einheit: 'KWH' }),
      of({ wert: '3500.0', einheit: 'KWH' }),
      of({ wert: '3600.5' }, true),
    ),
  ).toEqual([['NOT_ALLOWED'], [], ['NOT_ALLOWED']]);
});

test('a bundle that puts a generating MaLo in the position of a consuming one says so on its receipt', async () => {
  const ids = m.freshIds();
  const { code, positionen } = m.standardStruktur({ malo: ids.malo, melo: ids.melo });
  const message = (from: string) =>
    m.buendelAnMsb({ ...nbTo(MSB, from), timeline: [[from, { strukturen: [{ code, positionen }] }]] });
  const pushed = { code, positionen: positionen.map(({ id, objektcode }) => ({ lokationId: id, objektcode })) };
  await send(
    { id: ids.malo, from: JAN, values: { marktlokation: { energierichtung: 'VERBRAUCH' } } },
    { id: ids.malo, from: JUL, values: { marktlokation: { energierichtung: 'ERZEUGUNG' } } },
  );
  expect(
    await warningsOf(message(JAN), message(JUL), {
      id: ids.malo,
      from: OCT,
      values: { marktlokation: { lokationsbuendel: { strukturen: [pushed] } } },
    }),
  ).toEqual([[], ['BUENDEL_WRONG_DIRECTION'], ['BUENDEL_WRONG_DIRECTION']]);
});

test('a Konfigurations-ID may run on, but not come back', async () => {
  const id = m.freshIds().melo;
  await send({ id, from: JAN, values: { messlokation: { messstellenbetreiber: MSB } } });
  const configured = (from: string, konfigurationsId: string, until?: string) => ({
    id,
    from,
    until,
    by: MSB,
    values: {
      messlokation: {
        gateways: [{ geraetenummer: 'EABC0012345678' }],
        zaehlwerke: [{ gateway: 'EABC0012345678', obisKennzahl: '1-0:1.8.0', konfigurationsId }],
      },
    },
  });
  expect(
    await warningsOf(
      configured(JAN, 'K1'),
      configured('2026-03-01', 'K1'),
      configured(JUL, 'K2'),
      configured(OCT, 'K1'),
      configured(OCT, 'K3'),
      configured('2026-04-01', 'K4', '2026-05-01'),
    ),
  ).toEqual([[], [], [], ['REUSED_KONFIGURATIONS_ID'], [], ['REUSED_KONFIGURATIONS_ID']]);
});

test('a confirmed Abmeldung for 31.12.9999 ends nothing', async () => {
  const id = m.freshIds().malo;
  const request = m.abmeldung({ ...toNb(LF_A, JUL), id, date: '9999-12-31' });
  await send(
    m.bestaetigung({ ...nbTo(LF_A, '2025-12-01'), id, date: JAN }),
    request,
    m.zustimmung(request, { sent: JUL }),
  );
  expect(await supplies(m.NB, id)).toEqual([[LF_A, JAN, null]]);
});
