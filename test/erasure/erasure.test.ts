// @module-tag both-databases
import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { distribute } from '../../src/features/distribution/distribute.js';
import { fillDirectory } from '../../src/features/outbox/outbox-directory.js';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { AWKWARD, household } from '../distribution/stammdaten.js';
import { runCli } from '../support/cli.js';
import { serverUrl, temporaryDirectory } from '../support/database.js';
import {
  ablehnung,
  addDays,
  ADDRESS,
  anfrageBeendigung,
  anmeldung,
  bestaetigung,
  BK_B,
  buendelAnMsb,
  edifact,
  ersatzversorgung,
  freshIds,
  kundenDaten,
  LF_A,
  LF_B,
  LF_C,
  maloDaten,
  maloId,
  MSB,
  NB,
  neloId,
  rueckmeldung,
  standardStruktur,
  zustimmung,
  type Person,
  type Vorgang,
} from '../support/messages/index.js';
import { clearingzeile, lieferantenclearingliste, zaehlpunktId } from '../support/messages/mabis.js';
import { dtm, flatten, nadAddress, nadPerson, type Segments } from '../support/messages/vorgang.js';
import { OPERATOR_TOKEN, startTestHub, type TestHub } from '../support/server.js';
import { dumpsOf, tablesWith } from './dump.js';

let hub: TestHub;
let outboxDir: string;
beforeAll(async () => {
  outboxDir = await temporaryDirectory();
  hub = await startTestHub({ sendFor: [NB, LF_A], outboxDir, background: { schiefstaende: true } });
});
afterAll(() => hub.close());

const ERASE = `mutation ($input: ErasureInput!, $dryRun: Boolean) {
  erasePersonalData(input: $input, dryRun: $dryRun) {
    id erased { stammdatum value } remaining { lokationId stammdatum value from until }
    vorgaenge states interchanges unacknowledged parties
  }
}`;
const RECORDS = `query ($id: ID, $after: String) {
  erasures(lokationId: $id, first: 1, after: $after) {
    nodes { id lokationId from until stammdaten reference tokenId vorgaenge parties } pageInfo { hasNextPage endCursor }
  }
}`;
const STRANGER = '9900000000134';
const FIRST_HALF = { from: '2026-01-01', until: '2026-07-01' };
const SAME = { changedStatements: 0, changedStatuses: 0, changedObjects: 0, unreadable: 0 };

const erase = async (input: object, dryRun = false) => (await hub.query(ERASE, { input, dryRun })).erasePersonalData;
const statusesOf = async (...vorgaenge: Vorgang[]) =>
  (await hub.edifact(edifact(...vorgaenge))).receipts.map(({ status }) => status);
const read = async (id: string, at: string, fields: string, knownAt?: string) =>
  (
    await hub.query(
      `query ($id: ID!, $at: Instant, $knownAt: Instant) { marktlokation(id: $id, at: $at, knownAt: $knownAt) { ${fields} } }`,
      { id, at, knownAt },
    )
  ).marktlokation;
const now = async () => (await hub.query('{ viewer { knownAt } }')).viewer.knownAt as string;

let pushes = 0;
const push = (sender: string, lokationId: string, ...zeitscheiben: object[]) =>
  hub.push({ vorgangsnummer: `push-${++pushes}`, sender, lokationId, zeitscheiben });

/** The builders name Erika Mustermann. */
const naming = ({ nachname, vorname }: Person, vorgang: Vorgang): Vorgang => ({
  ...vorgang,
  segments: vorgang.segments.map((segment) => segment.replace('Mustermann:Erika', `${nachname}:${vorname}`)),
});
const adding = (vorgang: Vorgang, ...more: Segments): Vorgang => ({
  ...vorgang,
  segments: [...vorgang.segments, ...flatten(more)],
});
const without = (pattern: RegExp, vorgang: Vorgang): Vorgang => ({
  ...vorgang,
  segments: vorgang.segments.filter((segment) => !pattern.test(segment)),
});

async function expectTables(text: string, tables: unknown) {
  for (const dump of await dumpsOf(hub)) expect(tablesWith(dump, text), text).toEqual(tables);
}

describe('a tenant who has moved out', () => {
  const { malo: id, melo } = freshIds();
  const BEFORE = { nachname: 'Vorbewohner', vorname: 'Valentin' };
  const TENANT = { nachname: 'Zwölfgrübler', vorname: 'Quirinella' };
  const NEXT = { nachname: 'Nachmieterin', vorname: 'Nepomuka' };
  const FORWARDING = { strasse: 'Nachsendegasse', hausnummer: '9', postleitzahl: '00009', ort: 'Anderswo' };
  const [PHONE, MAIL, NUMBER] = ['004900012345678', 'q.z@mieterin.example', 'KUNDE4711X'];
  // The beginning of the name too, as a problem cuts its quotation short.
  const SECRETS = ['Zwölfgr', 'Zwoelfgr', 'Quirinel', FORWARDING.strasse, PHONE.slice(2), MAIL, NUMBER];
  const input = { lokationId: id, ...FIRST_HALF, reference: 'DS-2026-17' };
  const NAMES = 'kundeDesLieferanten { nachname } kundeDesNetzbetreibers { nachname } kundennummer';
  const REST = 'lieferant { id } haushaltskunde anschrift { strasse } spannungsebene';

  const sent = '2026-01-05T09:00';
  const fromA = { sender: LF_A, recipient: NB, id, sent };
  const toA = { sender: NB, recipient: LF_A, id, sent };
  const withNbCustomer = (person: Person, from: string, on: string) =>
    adding(maloDaten({ ...toA, sent: on, timeline: [[from, {}]] }), nadPerson('Z25', person), 'RFF+Z46:1');
  const kunde = kundenDaten({ ...fromA, timeline: [['2026-01-01', { kunde: TENANT }]] });
  const named = adding({ ...kunde, segments: kunde.segments.slice(0, -2) }, [
    `RFF+AVC:${NUMBER}`,
    nadPerson('Z04', TENANT, FORWARDING),
    'RFF+Z46:1',
    'CTA+IC',
    `COM+${MAIL}:EM`,
  ]);

  let knownAts: string[];
  let rest: unknown[];
  let cursors: Record<string, string>;
  let report: any;
  let collected: string;
  const restOfHistory = () =>
    Promise.all(
      knownAts.flatMap((known) => ['2025-06-01', '2026-03-01', '2026-08-01'].map((at) => read(id, at, REST, known))),
    );
  const filesWith = async (text: string) => {
    const names = await readdir(outboxDir);
    const contents = await Promise.all(names.map((name) => readFile(join(outboxDir, name), 'latin1')));
    return names.filter((_, at) => contents[at]!.includes(text));
  };

  beforeAll(async () => {
    knownAts = [];
    const step = async (statuses: string[], ...vorgaenge: Vorgang[]) => {
      expect(await statusesOf(...vorgaenge)).toEqual(statuses);
      await distribute(hub.hub);
      knownAts.push(await now());
    };
    const early = '2024-12-20T09:00';
    await step(
      ['APPLIED', 'APPLIED', 'APPLIED'],
      bestaetigung({ ...toA, sent: early, date: '2025-01-01', melo }),
      kundenDaten({ ...fromA, sent: early, timeline: [['2025-01-01', { kunde: BEFORE }]] }),
      withNbCustomer(BEFORE, '2025-01-01', early),
    );

    // The Anmeldung identifies its MaLo by the address, so only the answer leads to it.
    const request = without(/^LOC/, naming(TENANT, anmeldung({ ...fromA, date: '2026-01-01' })));
    const change = withNbCustomer(TENANT, '2026-01-01', sent);
    await step(
      ['RECORDED', 'APPLIED', 'APPLIED', 'APPLIED'],
      request,
      bestaetigung({ ...toA, date: '2026-01-01', melo, answers: request.nr }),
      named,
      change,
    );

    const refused = naming(TENANT, anmeldung({ ...fromA, sender: LF_C, date: '2026-04-01' }));
    const ersatz = ersatzversorgung({ ...toA, recipient: LF_C, date: '2026-06-01', melo });
    const objection = adding(
      rueckmeldung(change, '2026-01-06T09:00'),
      ['RFF+Z48::1', dtm('Z25', '2026-01-01'), 'RFF+Z47::1', dtm('Z25', '2026-01-01')],
      [nadPerson('Z51', { ...TENANT, nachname: 'Zwoelfgruebler' }), 'RFF+Z46:1', nadPerson('Z52', TENANT), 'RFF+Z46:1'],
    );
    const misplaced = adding(
      kundenDaten({ ...fromA, timeline: [['2026-02-01', { kunde: TENANT }]] }),
      nadPerson('Z09', { ...TENANT, vorname: 'Quirinella Eulalia Kunigunde' }),
      'RFF+Z46:7',
    );
    await step(
      ['RECORDED', 'RECORDED', 'HELD', 'REJECTED', 'REJECTED', 'RECORDED', 'RECORDED', 'APPLIED'],
      refused,
      adding(ablehnung(refused, { sent }), 'FTX+ACB+++Frau Zwölf:grübler ist uns unbekannt'),
      kundenDaten({ ...fromA, sender: STRANGER, timeline: [['2026-04-01', { kunde: TENANT }]] }),
      misplaced,
      adding(kundenDaten({ ...fromA, id: '4711', timeline: [['2026-02-01', { kunde: TENANT }]] }), 'XYZ+Zwölfgrübler'),
      objection,
      ersatz,
      naming(TENANT, zustimmung(ersatz, { sent })),
    );

    const contact = edifact(
      kundenDaten({ ...fromA, timeline: [['2026-01-01', { kunde: TENANT }]], sent: '2026-01-04T09:00' }),
    )
      .toString('latin1')
      .replace(`NAD+MR`, `CTA+IC+:Quirinella Zwölfgrübler'COM+${PHONE}:TE'NAD+MR`)
      .replace(/UNT\+(\d+)/, (_, count) => `UNT+${Number(count) + 2}`);
    expect((await hub.edifact(contact)).receipts).toMatchObject([{ status: 'APPLIED' }]);

    const kontakt = { name: TENANT, anschrift: { ...FORWARDING, land: 'Deutschland' }, telefon: PHONE, email: MAIL };
    const pushed = [
      await push(NB, id, { ...FIRST_HALF, marktlokation: { korrespondenzanschriftKundeDesNetzbetreibers: kontakt } }),
      await push(LF_A, id, {
        from: '2026-03-01',
        until: '2026-06-01',
        marktlokation: { korrespondenzanschriftKundeDesLieferanten: kontakt },
      }),
      await push(NB, id, {
        ...FIRST_HALF,
        marktlokation: { kundeDesNetzbetreibers: { nachname: TENANT.nachname.repeat(9) } },
      }),
      await push(NB, id, { ...FIRST_HALF, marktlokation: { kundeDesNetzbetreibers: TENANT }, messlokation: {} }),
    ];
    expect(pushed.map(({ status }) => status)).toEqual(['APPLIED', 'APPLIED', 'REJECTED', 'REJECTED']);
    await step([]);

    const june = '2026-06-20T09:00';
    await step(
      ['RECORDED', 'RECORDED', 'APPLIED', 'APPLIED', 'APPLIED'],
      adding(
        naming(NEXT, anmeldung({ ...fromA, sender: LF_B, sent: june, date: '2026-07-01' })),
        'FTX+ACB+++Vormieterin Quirinella Zwoelfgruebler',
      ),
      naming(NEXT, anfrageBeendigung({ ...toA, sent: june, date: '2026-07-01', successor: LF_B })),
      bestaetigung({ ...toA, recipient: LF_B, sent: june, date: '2026-07-01', melo }),
      kundenDaten({ ...fromA, sender: LF_B, sent: june, timeline: [['2026-07-01', { kunde: NEXT }]] }),
      { ...withNbCustomer(NEXT, '2026-07-01', june), recipient: LF_B },
    );

    await fillDirectory(hub.hub, outboxDir, new AbortController().signal);
    collected = (await filesWith(TENANT.nachname)).at(-1)!;
    await rm(join(outboxDir, collected));
    rest = await restOfHistory();
    const parties = [NB, LF_A, LF_B, LF_C];
    const cursorOf = async (marktpartner: string) => [
      marktpartner,
      (await hub.query('{ cursor }', {}, { marktpartner })).cursor,
    ];
    cursors = Object.fromEntries(await Promise.all(parties.map(cursorOf)));
  });

  test('is at first in the journal, an envelope, the states and the outbox', async () => {
    await expectTables(TENANT.nachname, expect.arrayContaining(['envelope', 'outbox', 'state', 'vorgang']));
    for (const secret of SECRETS) await expectTables(secret, expect.arrayContaining(['vorgang']));
    expect(await filesWith(TENANT.nachname)).not.toEqual([]);
  });

  test('a dry run changes nothing, and reports what the erasure then does', async () => {
    const [before] = await dumpsOf(hub);
    const preview = await erase(input, true);
    expect((await dumpsOf(hub))[0]).toBe(before);
    report = await erase(input);
    expect(preview).toEqual({ ...report, id: null });
    expect(report.erased).toContainEqual({ stammdatum: 'kundeDesLieferanten', value: 'Zwölfgrübler, Quirinella' });
    expect(JSON.stringify(report.erased)).not.toMatch(/Vorbewohner|Nachmieterin/);
    expect(new Set(report.remaining.map(({ stammdatum }: any) => stammdatum))).toEqual(new Set(['anschrift']));
  });

  test('is then in no dump, and in no file that still waits', async () => {
    const dumps = await dumpsOf(hub);
    expect(dumps).toHaveLength(serverUrl ? 2 : 1);
    for (const dump of dumps)
      expect(SECRETS.map((secret) => [secret, ...tablesWith(dump, secret)].join())).toEqual(SECRETS);
    for (const secret of SECRETS) expect(await filesWith(secret)).toEqual([]);
    expect(await readdir(outboxDir)).not.toContain(collected);
  });

  test('has no name for any knownAt, and that of the tenant before does not come back', async () => {
    for (const knownAt of [...knownAts.slice(1), undefined]) {
      const nobody = { kundeDesLieferanten: null, kundeDesNetzbetreibers: null, kundennummer: null };
      expect(await read(id, '2026-03-01', NAMES, knownAt)).toEqual(nobody);
    }
  });

  test('the rest of the history stays, and so do the tenants before and after', async () => {
    expect(await restOfHistory()).toEqual(rest);
    for (const [at, { nachname }] of [
      ['2025-06-01', BEFORE],
      ['2026-08-01', NEXT],
    ] as const) {
      expect(await read(id, at, NAMES)).toMatchObject({
        kundeDesLieferanten: { nachname },
        kundeDesNetzbetreibers: { nachname },
      });
    }
    for (const pruefidentifikator of ['55001', '55010']) {
      const query = 'query ($filter: VorgangFilter) { vorgaenge(filter: $filter, first: 1) { nodes { segments } } }';
      const { vorgaenge } = await hub.query(query, { filter: { lokationId: id, pruefidentifikator } });
      expect(vorgaenge.nodes[0].segments.join()).toContain('NAD+Z09+++Nachmieterin:Nepomuka');
    }
  });

  test('each rewritten interchange is still sound EDIFACT', async () => {
    expect(report.unacknowledged).toHaveLength(report.interchanges);
    const names = (await readdir(outboxDir)).filter((name) =>
      report.unacknowledged.some((one: string) => name.includes(one)),
    );
    expect(names).toHaveLength(report.interchanges - 1);
    expect(new Set(names.map((name) => name.split('_')[0]))).toEqual(new Set(['UTILMD', 'APERAK']));
    for (const name of names) {
      const { problems, receipts } = await hub.edifact(await readFile(join(outboxDir, name)), undefined, {
        dryRun: true,
      });
      expect([problems, receipts.length > 0]).toEqual([[], true]);
    }
  });

  test('those who held the name get an event, and the next supplier none', async () => {
    const eventsOf = async (marktpartner: string) => {
      const query =
        'query ($after: Cursor) { events(after: $after) { nodes { ... on StammdatenEvent { lokationId erasure from stammdaten } } } }';
      return (await hub.query(query, { after: cursors[marktpartner] }, { marktpartner })).events.nodes;
    };
    const event = { lokationId: id, erasure: report.id, stammdaten: expect.arrayContaining(['kundeDesLieferanten']) };
    expect(await eventsOf(NB)).toMatchObject([{ ...event, from: '2026-01-01T00:00:00+01:00' }]);
    expect(await eventsOf(LF_A)).toMatchObject([event]);
    expect(await eventsOf(LF_C)).toMatchObject([{ ...event, from: '2026-04-01T00:00:00+02:00' }]);
    expect(await eventsOf(LF_B)).toEqual([]);
  });

  test('neither a rebuild nor a resend nor the distribution brings it back', async () => {
    expect(await rebuild(hub.hub, { verify: true })).toMatchObject({ ...SAME, examples: [] });
    await rebuild(hub.hub);
    expect(await statusesOf(named)).toEqual(['DUPLICATE']);
    await distribute(hub.hub);
    for (const secret of SECRETS.slice(0, 2)) await expectTables(secret, []);
  });

  test('the erasure is on record, and so is a second that finds nothing', async () => {
    expect(await erase({ ...input, reference: null })).toMatchObject({
      erased: [],
      vorgaenge: 0,
      states: 0,
      parties: [],
    });
    const { nodes, pageInfo } = (await hub.query(RECORDS, { id })).erasures;
    expect(nodes).toMatchObject([{ stammdaten: [], reference: null }]);
    expect((await hub.query(RECORDS, { id, after: pageInfo.endCursor })).erasures).toMatchObject({
      pageInfo: { hasNextPage: false },
      nodes: [
        {
          id: report.id,
          lokationId: id,
          from: '2026-01-01T00:00:00+01:00',
          until: '2026-07-01T00:00:00+02:00',
          stammdaten: expect.arrayContaining(['kundeDesLieferanten', 'kundennummer']),
          reference: 'DS-2026-17',
          tokenId: 'operator',
          vorgaenge: report.vorgaenge,
          parties: report.parties,
        },
      ],
    });
  });
});

describe('what the hub has written itself', () => {
  const count = async (table: string) =>
    (await hub.hub.database.query<{ count: number }>(`select count(*) from ${table}`))[0]!.count;
  const pidsWith = async (text: string) => {
    const rows = await hub.hub.database.query<{ pid: string }>(
      `select pid from vorgang where origin = 'HUB' and strpos(source, $1) > 0`,
      [text],
    );
    return rows.map(({ pid }) => pid);
  };

  async function loaded(name: Person) {
    const { malo, said } = household('2026-01-01');
    for (const { sender, id, field, from, values } of said) {
      const own = JSON.parse(JSON.stringify(values).replaceAll(JSON.stringify(AWKWARD), JSON.stringify(name)));
      if (field !== 'messlokation' || sender === NB) await push(sender, id, { from, [field]: own });
    }
    return malo;
  }

  test('changes, an Anfrage and a MaBiS list lose the name, and nothing is sent for it', async () => {
    // The hub writes Latin-1, and so spells this name otherwise.
    const name = { nachname: 'Łęczycka-Wirbelwind', vorname: 'Żaneta' };
    const written = { nachname: 'Leczycka-Wirbelwind', vorname: 'Zaneta' };
    const lokationId = await loaded(name);
    await distribute(hub.hub);

    const erwartet = [{ from: '2026-06-01', marktlokation: { kundeDesNetzbetreibers: name } }];
    await hub.query('mutation ($input: AnfrageInput!) { raiseAnfrage(input: $input) { id } }', {
      input: { lokationId, sender: LF_A, erwartet },
    });

    const entry = [clearingzeile({ id: lokationId, from: '2026-03-01' }), nadPerson('Z09', written)];
    const list = {
      sender: NB,
      recipient: LF_A,
      sent: '2026-04-10T09:00',
      zaehlpunkt: zaehlpunktId(1),
      monat: '202603',
    };
    expect((await hub.edifact(lieferantenclearingliste(list, [entry]))).status).toBe(200);
    await distribute(hub.hub);
    expect(await pidsWith(written.nachname)).toEqual(expect.arrayContaining(['55109', '55110', '55616', '55622']));
    expect(await count('anfrage')).toBeGreaterThan(0);

    const stammdaten = [
      'kundeDesLieferanten',
      'korrespondenzanschriftKundeDesLieferanten',
      'kundeDesNetzbetreibers',
      'anschlussnehmer',
    ];
    const interchanges = await count('outbox');
    expect(await erase({ lokationId, from: '2026-01-01', stammdaten })).toMatchObject({ remaining: [] });
    for (const secret of ['Wirbelwind', 'aneta']) await expectTables(secret, []);
    expect(await rebuild(hub.hub, { verify: true })).toMatchObject(SAME);

    // Any statement about the object makes the hub compare what was told with the truth.
    await push(NB, lokationId, { from: '2026-01-01', marktlokation: { energierichtung: 'VERBRAUCH' } });
    await distribute(hub.hub);
    expect(await count('outbox')).toBe(interchanges);
    const views =
      '{ anfragen { nodes { id } } schiefstaende { nodes { value theirValue } } fristen { nodes { kind } } }';
    expect(JSON.stringify(await hub.query(views))).not.toContain('Wirbelwind');
  });

  describe('by the decision trees', () => {
    test('a decision and its messages lose the name', async () => {
      const name = { nachname: 'Entscheider', vorname: 'Egon' };
      const lokationId = await loaded({ nachname: 'Altkundin', vorname: 'Alma' });
      const today = new Date().toISOString().slice(0, 10);
      const header = { sender: LF_B, recipient: NB, sent: `${today}T00:00` };
      const request = naming(
        name,
        anmeldung({ ...header, id: lokationId, date: addDays(today, 20), bilanzkreis: BK_B }),
      );
      expect(await statusesOf(request)).toEqual(['RECORDED']);
      const asked = { request: { sender: LF_B, vorgangsnummer: request.nr }, answers: [] as object[] };
      const details = { remark: 'Herr Entscheider hat angerufen' };
      const ARGUMENTS = '($request: RequestInput!, $answers: [EbdAnswerInput!], $details: AnswerDetailsInput)';
      const GIVEN = '(request: $request, answers: $answers, details: $details)';
      for (;;) {
        const { question } = (
          await hub.query(`query ${ARGUMENTS} { entscheidung${GIVEN} { question { ebd step round } } }`, asked)
        ).entscheidung;
        if (!question) break;
        asked.answers.push({ ...question, answer: true });
      }
      await hub.query(`mutation ${ARGUMENTS} { answerRequest${GIVEN} { status } }`, { ...asked, details });
      expect(await pidsWith(name.nachname)).toEqual(['55010']);
      expect(await count('decision')).toBe(1);
      await expectTables(name.nachname, ['outbox', 'vorgang']);
      const { erased } = await erase({ lokationId, from: addDays(today, 20) });
      expect(JSON.stringify(erased)).not.toContain('Altkundin');
      await expectTables(name.nachname, []);
      expect(await rebuild(hub.hub, { verify: true })).toMatchObject(SAME);
    });
  });
});

describe('what an erasure takes', () => {
  const anschrift = { ...ADDRESS, strasse: 'Einoedhofweg' };
  async function malo(nachname: string, until?: string) {
    const ids = freshIds();
    const marktlokation = { kundeDesNetzbetreibers: { nachname } };
    expect(await push(NB, ids.malo, { from: '2026-01-01', until, marktlokation })).toMatchObject({ status: 'APPLIED' });
    return ids;
  }

  test('a value that also holds outside the period stays whole, and is reported', async () => {
    const { malo: lokationId } = await malo('Dauermieter');
    expect(await erase({ lokationId, ...FIRST_HALF })).toMatchObject({
      erased: [],
      remaining: [{ lokationId, stammdatum: 'kundeDesNetzbetreibers', value: 'Dauermieter', until: null }],
    });
    expect(await read(lokationId, '2026-03-01', 'kundeDesNetzbetreibers { nachname }')).toEqual({
      kundeDesNetzbetreibers: { nachname: 'Dauermieter' },
    });
  });

  test('an address goes from the search terms too, unless `stammdaten` leaves it out', async () => {
    const { malo: lokationId } = await malo('Einsiedler');
    await push(NB, lokationId, { from: '2026-01-01', marktlokation: { anschrift } });
    await erase({ lokationId, from: '2026-01-01', stammdaten: ['kundeDesNetzbetreibers'] });
    await expectTables('Einsiedler', []);
    await expectTables(anschrift.strasse, expect.arrayContaining(['state', 'term', 'vorgang']));
    await erase({ lokationId, from: '2026-01-01' });
    await expectTables(anschrift.strasse, []);
  });

  test("a namesake elsewhere stays, and the name on the bundle's MeLo is reported and can be erased", async () => {
    const { malo: lokationId, melo } = await malo('Namensvetter', '2026-07-01');
    const namesake = { nachname: 'Namensvetter', vorname: '' };
    const elsewhere = without(
      /^LOC/,
      naming(
        namesake,
        anmeldung({ sender: LF_B, recipient: NB, sent: '2026-02-01T09:00', id: '', date: '2026-03-01' }),
      ),
    );
    const timeline = [['2026-01-01', { strukturen: [standardStruktur({ malo: lokationId, melo })] }]] as const;
    await statusesOf(elsewhere, buendelAnMsb({ sender: NB, recipient: MSB, sent: '2026-01-02T09:00', timeline }));
    await push(NB, melo, { from: '2026-01-01', messlokation: { messstellenbetreiber: MSB } });
    await push(MSB, melo, {
      ...FIRST_HALF,
      messlokation: { kundeDesMessstellenbetreibers: { nachname: 'Namensvetter' } },
    });

    expect((await erase({ lokationId, ...FIRST_HALF })).remaining).toMatchObject([
      { lokationId: melo, stammdatum: 'kundeDesMessstellenbetreibers' },
    ]);
    expect(await erase({ lokationId: melo, ...FIRST_HALF })).toMatchObject({ remaining: [], parties: [NB, MSB] });
    const holding = await hub.hub.database.query(
      `select vorgangsnummer from vorgang where source like '%Namensvetter%'`,
    );
    expect(holding).toEqual([{ vorgangsnummer: elsewhere.nr }]);
    expect(await rebuild(hub.hub, { verify: true })).toMatchObject(SAME);
  });

  test("an unanswered Anmeldung by address goes, but not the same customer's for another house", async () => {
    const { malo: lokationId } = freshIds();
    const name = { nachname: 'Zweitwohner', vorname: 'Zacharias' };
    const here = { ...ADDRESS, strasse: 'Erstweg' };
    await push(
      NB,
      lokationId,
      { from: '2026-01-01', marktlokation: { anschrift: here } },
      { ...FIRST_HALF, marktlokation: { korrespondenzanschriftKundeDesNetzbetreibers: { name, anschrift: ADDRESS } } },
    );
    const [own, other] = [here, { ...here, strasse: 'Zweitweg' }].map((address) => {
      const request = anmeldung({ sender: LF_C, recipient: NB, sent: '2026-02-01T09:00', id: '', date: '2026-03-01' });
      return adding(without(/^LOC/, naming(name, request)), nadAddress('Z63', address));
    });
    expect(await statusesOf(own!, other!)).toEqual(['RECORDED', 'RECORDED']);
    await erase({ lokationId, ...FIRST_HALF });
    const holding = await hub.hub.database.query(
      `select vorgangsnummer from vorgang where source like '%Zweitwohner%'`,
    );
    expect(holding).toEqual([{ vorgangsnummer: other!.nr }]);
  });

  test('other separators and released characters hide no name', async () => {
    const { malo: lokationId } = await malo('Platzhalter', '2026-02-01');
    const request = anmeldung({
      sender: LF_C,
      recipient: NB,
      sent: '2026-02-01T09:00',
      id: lokationId,
      date: '2026-03-01',
      nr: 'A-1/2',
    });
    const file = edifact(
      request,
      adding(ablehnung(request, { sent: '2026-02-01T10:00' }), 'FTX+ACB+++Wer ist Sonderz'),
    );
    const other: Record<string, string> = { ':': '|', '+': '*', "'": '~', '?+': '+', '?': '!' };
    const text = file.toString('latin1').replace(/\?\+|[:+'?]/g, (one) => other[one]!);
    const { receipts } = await hub.edifact(text.replaceAll('Mustermann', "O'Sonderz!*eichen"));
    expect(receipts.map(({ status }) => status)).toEqual(['RECORDED', 'RECORDED']);
    expect((await erase({ lokationId, ...FIRST_HALF })).erased).toContainEqual({
      stammdatum: 'kundeDesLieferanten',
      value: "O'Sonderz*eichen, Erika",
    });
    await expectTables('Sonderz', []);
    expect(await rebuild(hub.hub, { verify: true })).toMatchObject(SAME);
  });

  test('only the operator may erase, even in a dry run, or see the record', async () => {
    const { malo: lokationId } = await malo('Geschuetzt');
    const token = await hub.token(NB, 'NB');
    for (const [operation, dryRun] of [
      [ERASE, true],
      [ERASE, false],
      [RECORDS, false],
    ] as const) {
      const { errors } = await hub.graphql(operation, { input: { lokationId, from: '2026-01-01' }, dryRun }, token);
      expect(errors?.[0]?.extensions.code).toBe('FORBIDDEN');
    }
  });

  test('bad input is refused by name, and erases nothing', async () => {
    const { malo: lokationId } = await malo('Unversehrt');
    const refusals: [object, RegExp][] = [
      [{ lokationId: neloId(1) }, /^lokationId: .* is no Marktlokation/],
      [{ lokationId: maloId(987_654) }, /^lokationId: the hub holds no Vorgang/],
      [{ until: '2026-01-01' }, /^until: 2026-01-01 is not after/],
      [{ stammdaten: [] }, /^stammdaten: the list is empty/],
      [{ stammdaten: ['bilanzkreis'] }, /^stammdaten: "bilanzkreis" is no personal Stammdatum/],
      [{ reference: 'Antrag von Herrn Unversehrt' }, /^reference: it holds some of what is to be erased/],
    ];
    for (const [fault, message] of refusals) {
      expect((await hub.graphql(ERASE, { input: { lokationId, from: '2026-01-01', ...fault } })).errors).toMatchObject([
        { message: expect.stringMatching(message), extensions: { code: 'BAD_USER_INPUT' } },
      ]);
    }
    await expectTables('Unversehrt', expect.arrayContaining(['state']));
  });

  test('the command asks for --yes, and works through the hub or on its database', async () => {
    const { malo: lokationId } = await malo('Befehlszeile', '2026-07-01');
    const throughHub = { HUB_URL: hub.url, HUB_TOKEN: OPERATOR_TOKEN };
    const run = (env: Record<string, string>, ...more: string[]) =>
      runCli(['erase', lokationId, '--from', '2026-01-01', ...more], { env });
    expect(await run(throughHub)).toMatchObject({ code: 2, stderr: expect.stringContaining('then give --yes') });
    const preview = await run(throughHub, '--dry-run');
    expect(preview.stdout).toMatch(
      /^Would erase from .*:\n {2}kundeDesNetzbetreibers: Befehlszeile\n[^]*Nothing has changed/,
    );
    const done = await run('url' in hub.location ? { DATABASE_URL: hub.location.url } : throughHub, '--yes', '--json');
    expect([done.code, JSON.parse(done.stdout)]).toMatchObject([0, { id: expect.any(String), states: 1 }]);
    await expectTables('Befehlszeile', []);
  }, 120_000);
});
