import { describe, expect, test } from 'vitest';
import {
  answerGeschaeftsdatenanfrage,
  type GeschaeftsdatenInput,
} from '../../src/features/ebd/geschaeftsdaten/answer-geschaeftsdatenanfrage.js';
import { CONSUMING, GENERATING, isOwedBeyondRights, TO_MSB } from '../../src/features/ebd/geschaeftsdaten/content.js';
import { OPERATOR_CALLER, type Caller } from '../../src/hub/caller.js';
import { ROLLE_OF, type Objekttyp } from '../../src/katalog/market.js';
import { findStammdatum } from '../../src/katalog/stammdaten/index.js';
import { household, solarPark } from '../distribution/stammdaten.js';
import { epoch } from '../support/messages/dates.js';
import { BK_A, freshIds, LF_A, LF_B, LF_C, MSB, MSB_2, NB, NB_2 } from '../support/messages/index.js';
import { testAgainstAhb } from './ahb-if-present.js';
import { useDesk } from './desk.js';
import { ofNb, SINCE, site } from './requests.js';

const allWritten: Buffer[] = [];

const desk = useDesk(() => ({}));
const DAYS = { 'S2.1': '2026-03-02T10:00', 'S2.2': '2026-10-05T10:00' };

type Asked = Pick<GeschaeftsdatenInput, 'recipient' | 'lokationId'> & Partial<GeschaeftsdatenInput>;

async function answer(asked: Asked, now = DAYS['S2.2'], caller: Caller = OPERATOR_CALLER) {
  const input = { sender: NB, rolle: 'LF', anfrage: 'ORDERS-1', ...asked } as const;
  return (await desk.written([await answerGeschaeftsdatenanfrage(desk.hub, caller, input, epoch(now))]))[0]!;
}

const messprodukt = (id: string, field: string) => ofNb(id, field, { erforderlicheMessprodukte: ['9991000000078'] });

async function stated(kind: 'household' | 'park' | 'tranchen') {
  const place = kind === 'household' ? household(SINCE) : solarPark(SINCE, kind === 'tranchen');
  await desk.state(...place.said, messprodukt(place.malo, 'marktlokation'), messprodukt(place.melo, 'messlokation'));
  const steered = {
    steuerkanal: 'AN_AUS',
    produktdaten: { nb: [{ produktcode: '9991000000713', schaltzeitdefinition: 'S1' }] },
  };
  if (kind !== 'household') await desk.state({ ...ofNb(place.sr, 'steuerbareRessource', steered), sender: MSB_2 });
  if (kind === 'tranchen') {
    const size = { tranchenbasis: 'PROZENTUAL', tranchengroesse: '60' };
    const obisDaten = {
      nb: [
        {
          obisKennzahl: '1-1:2.29.0',
          verwendung: { code: 'V08' },
          verwendungLf: { code: 'V15' },
          verwendungUenb: { code: 'V16' },
        },
      ],
    };
    await desk.state({ ...ofNb(place.malo, 'marktlokation', { obisDaten }), sender: MSB });
    await desk.state(messprodukt(place.tranche, 'tranche'), ofNb(place.tranche, 'tranche', size));
  }
  return place;
}

describe('the answer is complete', () => {
  test.each(['household', 'park', 'tranchen'] as const)(
    'for a %s, to its supplier and its MSBs, in both versions',
    async (kind) => {
      const { malo, melo, tranche } = await stated(kind);
      const recipient = kind === 'household' ? LF_A : LF_B;
      for (const [version, now] of Object.entries(DAYS)) {
        const written = [
          await answer({ recipient, lokationId: malo }, now),
          await answer({ recipient: LF_C, lokationId: kind === 'tranchen' ? tranche : malo, vollmacht: true }, now),
          await answer({ recipient: MSB, rolle: 'MSB', lokationId: melo }, now),
          await answer({ recipient: MSB_2, rolle: 'MSB', lokationId: malo }, now),
        ];
        const forSupplier = kind === 'household' ? '55035' : '55095';
        expect(written.map(({ pid }) => pid)).toEqual([forSupplier, forSupplier, '55060', '55060']);
        for (const { content, text } of written) {
          expect(text).toContain(`UN:${version}'`);
          expect(text).toMatch(/RFF\+AAV:ORDERS-1'.*CAV\+Z30:::1DEM01'/);
          allWritten.push(content);
        }
      }
    },
  );
});

describe('the answer about a Kundenanlage', () => {
  test('names its ruhende MaLo', async () => {
    const [{ malo, melo }, resting] = [await stated('household'), freshIds().malo];
    const positionen = [malo, melo, resting].map((lokationId) => ({ lokationId }));
    const uses = [{ obisKennzahlen: ['1-1:1.9.0'], verbrauchsarten: ['KRAFT_LICHT'], unterbrechbar: false }];
    await desk.state(
      ofNb(resting, 'marktlokation', { kundenanlage: malo }),
      ofNb(malo, 'marktlokation', { verbrauchsnutzungen: uses, lokationsbuendel: { strukturen: [{ positionen }] } }),
    );
    for (const now of Object.values(DAYS)) {
      const { content, text } = await answer({ recipient: LF_A, lokationId: malo }, now);
      expect(text).toContain(`STS+7++ZY7+ZAP'LOC+Z16+${malo}'LOC+Z22+${resting}'`);
      allWritten.push(content);
    }
  });
});

describe('the asker gets only what it is entitled to', () => {
  test('a stranger, a former supplier and a party in another role get nothing without a Vollmacht', async () => {
    const { malo } = await stated('household');
    await desk.state(ofNb(malo, 'marktlokation', { lieferant: null }, '2026-07-01'));
    for (const asked of [
      { recipient: LF_C },
      { recipient: LF_A },
      { recipient: MSB },
      { recipient: LF_C, rolle: 'MSB' } as const,
    ]) {
      await expect(answer({ ...asked, lokationId: malo })).rejects.toMatchObject({ code: 'NOT_ENTITLED' });
    }
    expect((await answer({ recipient: LF_A, lokationId: malo, at: epoch('2026-06-30') })).text).toContain(
      'QTY+31:3500:KWH',
    );
  });

  test('with a Vollmacht it learns nothing of the supplier, the customer or a neighbour', async () => {
    const [own, neighbour] = [await stated('household'), site({ lieferant: LF_B })];
    const serves = (lokationId: string, malo: string) => ({ lokationId, marktlokationen: [malo] });
    const positionen = [own, neighbour].flatMap(({ malo, melo }) => [{ lokationId: malo }, serves(melo, malo)]);
    await desk.state(
      ...neighbour.said,
      ofNb(own.malo, 'marktlokation', { lokationsbuendel: { strukturen: [{ positionen }] } }),
    );
    for (const asked of [{ recipient: LF_C, vollmacht: true }, { recipient: LF_A }]) {
      const { text } = await answer({ ...asked, lokationId: own.malo });
      expect(text).toContain(`LOC+Z16+${own.malo}'LOC+Z17+${own.melo}'RFF`);
      const secrets = [asked.vollmacht ? LF_A : LF_C, LF_B, BK_A, 'Neill', neighbour.malo, neighbour.melo];
      expect(secrets.filter((secret) => text.includes(secret))).toEqual([]);
    }
  });

  test("a Tranche's supplier learns of no other Tranche", async () => {
    const { malo, tranche } = await stated('tranchen');
    const other = freshIds().tranche;
    await desk.state(ofNb(other, 'tranche', { marktlokation: malo, lieferant: LF_C }));
    for (const asked of [{ recipient: LF_B }, { recipient: LF_A, vollmacht: true }]) {
      const { text } = await answer({ ...asked, lokationId: tranche });
      expect([text.includes(`LOC+Z21+${tranche}`), text.includes(other)]).toEqual([true, false]);
    }
    // E_0441 asks for the assignment to the Tranche that is named.
    await expect(answer({ recipient: LF_B, lokationId: other })).rejects.toMatchObject({ code: 'NOT_ENTITLED' });
  });

  test("each Stammdatum of an answer is one of its role's by the V/B table, or a named exception", () => {
    const beyond = new Set<string>();
    for (const [{ content }, rolle] of [
      [CONSUMING, 'LF'],
      [GENERATING, 'LF'],
      [TO_MSB, 'MSB'],
    ] as const) {
      for (const [objekttyp, { paths }] of Object.entries(content)) {
        for (const path of paths.map((entry) => entry.split(' ')[0]!)) {
          const { verantwortlich, berechtigt } = findStammdatum(objekttyp as Objekttyp, path)!;
          if (![...verantwortlich, ...berechtigt].some((funktion) => ROLLE_OF[funktion] === rolle)) beyond.add(path);
        }
      }
    }
    expect([...beyond].sort()).toEqual(['obisDaten.nb', 'produktdaten.nb', 'zaehler.messwerterfassung']);
    expect([...beyond].every(isOwedBeyondRights)).toBe(true);
  });
});

test('only the NB answers, and says what it lacks', async () => {
  const { malo, said } = site();
  await desk.state(...said);
  const asked = { recipient: LF_A, lokationId: malo };
  const as = (id: string): Caller => ({
    kind: 'party',
    marktpartnerId: id,
    reader: id,
    rolle: 'NB',
    readOnly: false,
    tokenId: '',
  });
  const codeOf = (more: Partial<Asked>, caller?: Caller) =>
    answer({ ...asked, ...more }, undefined, caller).catch(({ code }) => code);
  expect(await codeOf({}, as(NB_2))).toBe('FORBIDDEN');
  expect(await codeOf({ sender: LF_A, recipient: LF_C, vollmacht: true }, as(LF_A))).toBe('NOT_FOUND');
  expect(await codeOf({ vollmacht: true }, as(LF_A))).toBe('FORBIDDEN');
  expect(await codeOf({ recipient: NB, vollmacht: true })).toBe('BAD_USER_INPUT');
  expect(await codeOf({ sender: null })).toBe('BAD_USER_INPUT');
  expect(await codeOf({ anfrage: ' ' })).toBe('BAD_USER_INPUT');
  expect(await codeOf({ lokationId: 'nothing' })).toBe('NOT_FOUND');
  await expect(answer(asked, undefined, as(NB))).rejects.toThrow(`needs spannungsebene of ${malo}`);
});

testAgainstAhb(allWritten);
