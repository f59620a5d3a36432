import * as m from '../../test/support/messages/index.js';
import { Connection } from '../load.js';
import { START, writeMessages } from '../market.js';
import { figure, inTurn, median, whole, type Comparison, type Findings } from '../report.js';
import type { Stage } from '../stage.js';

const PUSH = `mutation ($input: StammdatenaenderungInput!) { pushStammdatenaenderung(input: $input) { status } }`;
const PUSHES_PER_ROUND = 15;
const BUNDLES = 20;
const PERIODS = 100;
const SENT = m.addDays(START, -5);

/**
 * A push on a MaLo that a stranger's held or rejected Vorgänge name, beside one on a MaLo with the same history that
 * nobody has named.
 */
export async function strangers(stage: Stage): Promise<Findings> {
  // The full size gives 20,000 MaLos, 1,600 held Vorgänge and 10,000 rejected ones.
  const [named, held, rejected] = [5, 62.5, 10].map((share) => Math.ceil(stage.size.small / share)) as [
    number,
    number,
    number,
  ];
  const hub = await stage.hub(await stage.database());
  const send = async (vorgaenge: m.Vorgang[], status: string): Promise<void> => {
    await hub.ingest({ ...(await writeMessages(stage.path('strangers.edi'), [vorgaenge])), status });
  };
  const malos = countTo(named + 5).map((n) => m.maloId(n + 1));
  const [ofSupplier, ofRejected, ...untouched] = malos.slice(named) as [string, string, ...string[]];
  await send(
    malos.map((id) => m.bestaetigung({ sender: m.NB, recipient: m.LF_A, sent: SENT, id, date: START })),
    'APPLIED',
  );

  const [token, connection] = [await hub.token(m.NB, 'NB'), await Connection.open(hub.url)];
  let pushes = 0;
  async function medianPush(lokationId: string): Promise<number> {
    const times: number[] = [];
    while (times.length < PUSHES_PER_ROUND) {
      const marktlokation = { veranschlagteJahresmenge: { wert: String(++pushes), einheit: 'KWH' } };
      const input = { lokationId, vorgangsnummer: `P${pushes}`, zeitscheiben: [{ from: START, marktlokation }] };
      const start = performance.now();
      const answer = await connection.post(JSON.stringify({ query: PUSH, variables: { input } }), token);
      times.push(performance.now() - start);
      if (!answer.includes('"status":"APPLIED"')) throw new Error(`A push failed: ${answer}`);
    }
    return median(times);
  }

  const forms = [
    {
      work: `${BUNDLES} held 55173 of a foreign NB that name ${whole(named)} MaLos`,
      malo: malos[0]!,
      vorgaenge: foreignBundles(malos.slice(0, named)),
      status: 'HELD',
    },
    {
      work: `${whole(held)} held 55109 of ${PERIODS} periods`,
      malo: ofSupplier,
      vorgaenge: countTo(held).map(() => customer(ofSupplier, PERIODS)),
      status: 'HELD',
    },
    {
      work: `${whole(rejected)} rejected 55109`,
      malo: ofRejected,
      vorgaenge: countTo(rejected).map(() => customer(ofRejected, 0)),
      status: 'REJECTED',
    },
  ];
  for (const { vorgaenge, status } of forms) await send(vorgaenge, status);
  const comparisons: Comparison[] = [];
  for (const [at, { work, malo }] of forms.entries()) {
    const sides = { named: () => medianPush(malo), untouched: () => medianPush(untouched[at]!) };
    const times = await inTurn(stage.size.rounds, sides);
    comparisons.push({
      work: `A push after ${work}`,
      measured: `${figure(times.named)} ms`,
      beside: `A MaLo that no stranger has named: ${figure(times.untouched)} ms`,
      ratio: times.named / times.untouched,
      target: { atMost: 2 },
    });
  }
  await hub.stop();
  return { comparisons };
}

/** Each bundle also names the first MaLo, so that they all hang together. */
function foreignBundles(malos: readonly string[]): m.Vorgang[] {
  return countTo(BUNDLES).map((bundle) => {
    const members = malos.filter((_, n) => n === 0 || n % BUNDLES === bundle);
    const positionen = members.map((id) => ({ id, objektcode: m.OBJEKT.maloVerbrauch }));
    const timeline = [[START, { strukturen: [{ code: m.STRUKTUR.standard, positionen }] }]] as const;
    return m.buendelAnMsb({ sender: m.NB_2, recipient: m.MSB, sent: SENT, timeline });
  });
}

/** A change of a supplier that has no role. Without any period it is rejected. */
function customer(id: string, periods: number): m.Vorgang {
  const timeline = countTo(periods).map((day) => [m.addDays(START, day), {}] as const);
  return m.kundenDaten({ sender: m.LF_C, recipient: m.NB, sent: SENT, id, timeline });
}

const countTo = (count: number): number[] => Array.from({ length: count }, (_, n) => n);
