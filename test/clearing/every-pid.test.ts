import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { CHANGE_PIDS } from '../../src/katalog/pids/change-pids.js';
import { carriedBy } from '../../src/katalog/stammdaten/index.js';
import { household, solarPark } from '../distribution/stammdaten.js';
import { ahbFindingsOf } from '../support/ahb.js';
import { epoch, LF_A, LF_B, MSB, MSB_2, NB, NB_2, ROLLEN, UENB } from '../support/messages/index.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { describeWithShared } from '../support/shared.js';
import { collect, pidsIn, pushAll, RAISE, SETTLE, type File } from './post.js';

// One hub works for the whole market, and takes in whatever it has written.
let hub: TestHub;
beforeAll(async () => {
  // The embedded database reads this clock too, so it has to run, and only forwards.
  vi.useFakeTimers({ toFake: ['Date'], now: epoch('2026-05-01'), shouldAdvanceTime: true, advanceTimeDelta: 5 });
  hub = await startTestHub({ sendFor: [NB, LF_A, LF_B, MSB, MSB_2, UENB], background: { schiefstaende: true } });
});
afterAll(async () => {
  await hub.close();
  vi.useRealTimers();
});

async function deliverAll() {
  const all: File[] = [];
  for (let files; (files = await collect(hub)).length > 0; all.push(...files)) {
    const { receipts, problems } = await hub.edifact(Buffer.concat(files.map(({ bytes }) => bytes)));
    expect([...problems, ...receipts.filter(({ status }) => status !== 'DUPLICATE')]).toEqual([]);
  }
  return all;
}

describe.each([
  { version: 'S2.1', now: '2026-05-07T12:00' },
  { version: 'S2.2', now: '2026-11-06T12:00' },
] as const)('in $version', ({ version, now }) => {
  const cleared = [...CHANGE_PIDS.values()].filter(({ answerPid, kind, pid, versions }) => {
    return answerPid && kind !== 'recorded' && pid !== '55670' && versions.includes(version);
  });
  let changes: File[];
  let clearing: File[];
  let anfragen: any[];
  let leftOver: any[];

  beforeAll(async () => {
    vi.setSystemTime(epoch(now));
    const sites = [household('2026-01-01'), solarPark('2026-01-01', false), solarPark('2026-01-01', true)];
    await pushAll(
      hub,
      sites.flatMap(({ said }) => said),
    );
    changes = await deliverAll();
    const own = new Set<unknown>(sites.flatMap((site) => Object.values(site)));
    const { fristen, schiefstaende } = await hub.query(`{
      fristen(first: 1000) { nodes { kind vorgang { lokationIds pruefidentifikator } } }
      schiefstaende(first: 1000) { nodes { lokationId kind stammdatum pruefidentifikator value theirValue } }
    }`);
    leftOver = [
      ...fristen.nodes.filter(
        ({ kind, vorgang }: any) => kind !== 'BEARBEITUNGSSTAND' && own.has(vorgang.lokationIds[0]),
      ),
      ...schiefstaende.nodes.filter(({ lokationId }: any) => own.has(lokationId)),
    ];

    const asked = new Set<string>();
    anfragen = [];
    const told = await hub.query(
      '{ vorgaenge(first: 1000) { nodes { pruefidentifikator formatversion lokationIds recipient { id } } } }',
    );
    for (const { pruefidentifikator: pid, formatversion, lokationIds, recipient } of told.vorgaenge.nodes) {
      const change = CHANGE_PIDS.get(pid);
      const key = `${pid} ${lokationIds.length}`;
      if (!change || formatversion !== version || pid === '55553' || asked.has(key)) continue;
      asked.add(key);
      const malo = sites.find((site) => lokationIds.includes(site.malo))?.malo;
      const lokationId = change.kind === 'buendel' ? malo : lokationIds.at(-1);
      const objekttyp = lokationIds.length > 1 ? 'TRANCHE' : change.objekttypen[0];
      const paths = carriedBy(pid, version).filter((one) => one.objekttyp === objekttyp && !one.onlyOnChange);
      const stammdaten = change.kind === 'buendel' ? ['lokationsbuendel'] : [paths.at(-1)!.path];
      const input = { lokationId, sender: recipient.id, compare: { stammdaten, from: '2026-02-01' } };
      anfragen.push(...(await hub.query(RAISE, { input })).raiseAnfrage);
    }
    const expecting = (lokationId: string, sender: string, field: string, values: object) =>
      hub.query(RAISE, { input: { lokationId, sender, erwartet: [{ from: '2026-12-01', [field]: values }] } });
    for (const { id, field, values } of sites[0]!.said.filter(({ values: said }) => said.zaehler)) {
      const zaehler = [{ ...values.zaehler[0], tarifanzahl: 'ZWEITARIF' }];
      await expecting(id, NB, field, { zaehler });
    }
    await expecting(sites[0]!.malo, LF_A, 'marktlokation', { veranschlagteJahresmenge: { wert: '9', einheit: 'KWH' } });
    await expecting(sites[0]!.malo, MSB, 'marktlokation', { spannungsebene: 'MITTELSPANNUNG' });

    for (const { id } of (await hub.query('{ anfragen(filter: { status: OPEN }, first: 1000) { nodes { id } } }'))
      .anfragen.nodes) {
      const { settledBy } = (await hub.query(SETTLE, { input: { id, decision: 'REFUSE' } })).settleAnfrage;
      Object.assign(anfragen.find((one) => one.id === id) ?? {}, { settledBy });
    }
    const handover = [{ paketId: 'P1' }, { netzbetreiber: NB_2 }];
    await pushAll(
      hub,
      handover.map((values) => ({
        sender: NB,
        id: sites[0]!.malo,
        field: 'marktlokation',
        from: '2027-01-01',
        values,
      })),
    );
    clearing = await deliverAll();
  }, 120_000);

  test('every change is answered by its Rückmeldung', () => {
    const answered = new Set(pidsIn([...changes, ...clearing].filter(({ text }) => text.includes('STS+E01'))));
    expect([...answered].sort()).toEqual(cleared.map(({ answerPid }) => answerPid).sort());
  });

  test('an Anfrage can be raised by every PID that names its object, and its copy reads back as the truth', () => {
    const askable = cleared.filter(({ pid }) => pid !== '55553' && pid !== '55691').map(({ answerPid }) => answerPid);
    expect([...new Set(anfragen.map(({ vorgang }) => vorgang.pruefidentifikator))].sort()).toEqual(askable.sort());
    const disagreeing = anfragen.filter(({ settledBy }) => settledBy.codes[0].code !== 'A01');
    expect(disagreeing.map(({ vorgang }) => vorgang.pruefidentifikator)).toEqual([]);
  });

  test('once all is delivered, no copy differs and no APERAK or Rückmeldung is outstanding', () => {
    expect(leftOver).toEqual([]);
  });

  describeWithShared('ahb', 'against the AHB', () => {
    test('no APERAK, Rückmeldung, Anfrage or Bearbeitungsstand has a finding', async () => {
      const found = new Set<string>();
      for (const file of [...changes, ...clearing]) {
        if (pidsIn([file]).some((pid) => CHANGE_PIDS.has(pid))) continue;
        // There is no table for the APERAK that went with S2.1.
        if (file.text.includes('APERAK:D:07B:UN:2.1i')) continue;
        const segments = file.text.split(/(?<!\?)'/);
        for (const { segment, message, rule } of await ahbFindingsOf(file.bytes, {
          rolleOf: (party) => (ROLLEN as any)[party],
        })) {
          const vorgang = segments.slice(segments.slice(0, segment + 1).findLastIndex((one) => one.startsWith('IDE')));
          found.add(`${file.type} ${vorgang.find((one) => one.startsWith('RFF+Z13'))}: ${message} ${rule}`);
        }
      }
      expect([...found]).toEqual([]);
    });
  });
});
