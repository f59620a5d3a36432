import { describe, expect, test } from 'vitest';
import { Told } from '../../src/domain/told/told.js';
import { heldOn } from '../../src/features/distribution/plan/told-on-route.js';
import { CHANGE_PIDS } from '../../src/katalog/pids/change-pids.js';
import { ahbFindingsOf } from '../support/ahb.js';
import { LF_A, LF_B, MSB, MSB_2, NB, NB_2, ROLLEN } from '../support/messages/index.js';
import { describeWithShared } from '../support/shared.js';
import { nameOf, PaperHub, type Letter } from './paper-hub.js';
import { AWKWARD, household, solarPark } from './stammdaten.js';

const SENDERS = [NB, LF_A, LF_B, MSB, MSB_2];

async function findingsIn(letters: readonly Letter[]) {
  const found = [];
  for (const letter of letters) {
    const findings = await ahbFindingsOf(letter.bytes, { rolleOf: (party) => (ROLLEN as any)[party] });
    found.push(...findings.map(({ message, rule }) => `${nameOf(letter)}: ${message} ${rule}`));
  }
  return found;
}

describe.each([
  { version: 'S2.1', now: '2026-05-07T12:00', tomorrow: '2026-05-08', later: '2026-07-01' },
  { version: 'S2.2', now: '2026-11-06T12:00', tomorrow: '2026-11-07', later: '2026-12-01' },
] as const)('in $version', ({ version, now, tomorrow, later }) => {
  /** A first round, a change from a later day, a handover and its withdrawal, and the end of every assignment. */
  async function story() {
    const [home, whole, shared] = [
      household('2026-01-01'),
      solarPark('2026-01-01', false),
      solarPark('2026-01-01', true),
    ];
    const hub = new PaperHub(now).push([home, whole, shared].flatMap(({ said }) => said));
    const say = (id: string, field: string, from: string, values: object) => ({ sender: NB, id, field, from, values });
    const rounds = [await hub.distribute(...SENDERS)];
    const then = async (...said: ReturnType<typeof say>[]) => {
      rounds.push(await hub.push(said).distribute(...SENDERS));
      expect((await hub.distribute(...SENDERS)).sent.map(nameOf), 'a second round').toEqual([]);
    };
    const malos = [home, whole, shared].map(({ malo }) => malo);
    await then();
    await then(...malos.map((id) => say(id, 'marktlokation', later, { spannungsebene: 'MITTELSPANNUNG' })));
    await then(
      ...malos.flatMap((id) =>
        [{ paketId: 'P1' }, { netzbetreiber: NB_2 }].map((values) => say(id, 'marktlokation', '2027-01-01', values)),
      ),
    );
    await then(...malos.map((id) => say(id, 'marktlokation', '2027-01-01', { netzbetreiber: NB })));
    await then(
      ...[home, whole].map(({ malo }) => say(malo, 'marktlokation', tomorrow, { lieferant: null })),
      say(home.malo, 'marktlokation', tomorrow, { veranschlagteJahresmenge: { wert: '0', einheit: 'KWH' } }),
      say(shared.tranche, 'tranche', tomorrow, { lieferant: null }),
      ...[home, whole, shared].map(({ sr }) => say(sr, 'steuerbareRessource', tomorrow, { messstellenbetreiber: MSB })),
    );
    await then(...malos.map((id) => say(id, 'marktlokation', later, { status: 'STILLGELEGT' })));
    return { rounds, letters: rounds.flatMap(({ sent }) => sent), home };
  }
  const told = story();

  test('every change PID that the hub applies is written, and nothing is held back', async () => {
    const { rounds, letters } = await told;
    expect(rounds.flatMap(({ unsent }) => unsent.map((one) => `${nameOf(one)} ${one.problems![0]!.message}`))).toEqual(
      [],
    );
    const applied = [...CHANGE_PIDS.values()].filter(
      ({ pid, kind, versions }) => kind !== 'recorded' && pid !== '55670' && versions.includes(version),
    );
    expect([...new Set(letters.map(({ route }) => route.use.pid))].sort()).toEqual(
      applied.map(({ pid }) => pid).sort(),
    );
    expect(letters.every(({ bytes }) => bytes.includes(`UTILMD:D:11A:UN:${version}'`))).toBe(true);
  });

  test('a reader of each Vorgang holds what was meant', async () => {
    for (const { route, periods, bytes } of (await told).letters) {
      const reader = new PaperHub(now);
      await reader.ingest(bytes);
      const read = heldOn(route, new Told(reader.journal)).filter(({ data }) => data);
      const given = (data: object) => Object.fromEntries(Object.entries(data).filter(([, value]) => value !== null));
      const plain = ({ from, until, data }: (typeof read)[number] | (typeof periods)[number]) => ({
        from,
        until,
        data: given(data!),
      });
      expect(read.map(plain), route.use.pid).toEqual(periods.filter(({ data }) => data).map(plain));
    }
  });

  test("names with ', +, : and ? stay text", async () => {
    const { bytes } = (await told).letters.find(({ route }) => route.use.pid === '55109')!;
    expect(bytes.toString('latin1')).toContain("NAD+Z09+++O?'Neill ?+ Söhne?: Wer??:Ende???'::::Z01'");
    const reader = new PaperHub(now);
    await reader.ingest(bytes);
    expect(reader.journal[0]!.claims[0]).toMatchObject({
      zeitscheiben: [{ values: { kundeDesLieferanten: AWKWARD } }],
    });
  });

  describeWithShared('ahb', 'against the AHB', () => {
    test('no Vorgang has a finding', async () => {
      expect([...new Set(await findingsIn((await told).letters))]).toEqual([]);
    });
  });
});
