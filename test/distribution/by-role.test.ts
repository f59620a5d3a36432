import { expect, test } from 'vitest';
import { upstreamOf } from '../../src/domain/buendel/by-role.js';
import { BUENDELSTRUKTUREN, type Standardstruktur } from '../../src/katalog/buendelstrukturen.js';
import { ahbFindingsOf } from '../support/ahb.js';
import { freshIds, LF_A, MSB, NB, ROLLEN } from '../support/messages/index.js';
import { describeWithShared } from '../support/shared.js';
import { nameOf, PaperHub } from './paper-hub.js';

const IDS = { MARKTLOKATION: 'malo', MESSLOKATION: 'melo', NETZLOKATION: 'nelo', TECHNISCHE_RESSOURCE: 'tr' } as const;

/** Two members in each role that takes two. Only where several could lie before one is that named. */
function filled(standard: Standardstruktur, nelo: string) {
  const members = standard.positionen.flatMap((kind) =>
    Array.from({ length: kind.max ?? 2 }, (_, n) => {
      const type = IDS[kind.objekttyp as keyof typeof IDS];
      return { kind, n, type, id: type === 'nelo' && n === 0 ? nelo : freshIds()[type] };
    }),
  );
  const mitglieder = members.map(({ kind, n, id }) => {
    const before = members.filter((other) => upstreamOf(standard, kind).includes(other.kind));
    return {
      lokationId: id,
      rolle: kind.rolle,
      vorgelagert: before.length > 1 && !kind.max ? before[n]!.id : undefined,
    };
  });
  return { members, input: { struktur: standard.struktur, mitglieder } };
}

async function lettersFor(now: string, standards: Standardstruktur[]) {
  const { nelo } = freshIds();
  const all = standards.map((standard) => filled(standard, nelo));
  const members = all.flatMap((one) => one.members);
  const say = (id: string, field: string, values: object) => ({ sender: NB, id, field, from: '2026-01-01', values });
  const malos = members.filter(({ type }) => type === 'malo');
  const said = [
    say(malos[0]!.id, 'marktlokation', { lokationsbuendel: { strukturen: all.map(({ input }) => input) } }),
    ...malos.map(({ id }) => say(id, 'marktlokation', { lieferant: LF_A })),
    ...members
      .filter(({ type }) => type === 'melo')
      .map(({ id }) => say(id, 'messlokation', { messstellenbetreiber: MSB })),
  ];
  const { sent, unsent } = await new PaperHub(now).push(said).distribute(NB);
  const isOfBundle = (one: Parameters<typeof nameOf>[0]) => /^5517[35]/.test(nameOf(one));
  expect(unsent.filter(isOfBundle).map(({ problems }) => problems![0]!.message)).toEqual([]);
  const letters = sent.filter(isOfBundle);
  const pids = new Set(letters.map(({ route }) => route.use.pid));
  expect([...pids].sort()).toEqual(standards[0]!.struktur === 'PAUSCHAL' ? ['55175'] : ['55173', '55175']);
  return letters;
}

describeWithShared('ahb', 'a bundle that is pushed by role', () => {
  const [, standard, , ueberschuss] = BUENDELSTRUKTUREN;
  const cases = [...BUENDELSTRUKTUREN.map((one) => [one]), [standard!, standard!, ueberschuss!]];
  test.each(['2026-05-07T12:00', '2026-11-06T12:00'])('is told on %s without a finding of the AHB', async (now) => {
    const found = new Set();
    for (const standards of cases) {
      for (const letter of await lettersFor(now, standards)) {
        const findings = await ahbFindingsOf(letter.bytes, { rolleOf: (party) => (ROLLEN as any)[party] });
        for (const { message } of findings) found.add(`${standards[0]!.struktur} ${nameOf(letter)}: ${message}`);
      }
    }
    expect([...found]).toEqual([]);
  });
});
