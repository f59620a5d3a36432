import * as m from '../../test/support/messages/index.js';
import { START, writeMessages } from '../market.js';
import { figure, inTurn, whole, type Findings } from '../report.js';
import type { Stage } from '../stage.js';

const PUSH = `mutation ($input: StammdatenaenderungInput!) { pushStammdatenaenderung(input: $input) { status } }`;
/** The requests that a client keeps under way. */
const CONNECTIONS = 50;
const SAMPLE = 15;

const WORK = {
  table: 'A CSV row',
  tableDryRun: 'A CSV row in a dry run',
  roleless: 'A rejected CSV row of a supplier with no role',
  preview: 'A previewed Vorgang',
  pushes: `A push, ${CONNECTIONS} at a time,`,
  fields: 'A push, all in one mutation,',
  singlePushes: `A push, one after the other (from a sample of ${SAMPLE}),`,
};

/**
 * A new customer for each of 300 flats behind one NeLo: as a CSV table, as pushes, in dry runs, and as a table from a
 * supplier with no role. Each is measured beside the same changes as one UTILMD file.
 */
export async function flats(stage: Stage): Promise<Findings> {
  // 300 flats in a full run, and 30 in a quick one.
  const malos = Array.from({ length: Math.ceil(stage.size.small * 0.003) }, (_, n) => m.maloId(n + 1));
  const hub = await stage.hub(await stage.database());
  const [token, roleless] = [await hub.token(m.LF_A, 'LF'), await hub.token(m.LF_B, 'LF')];
  await hub.ingest(
    await writeMessages(
      stage.path('flats.edi'),
      malos.flatMap(joining).map((vorgang) => [vorgang]),
    ),
  );

  // Each change begins a day later than the one before, so that it is a change whatever has come before it.
  let changes = 0;
  const next = (): { day: string; nachname: string } => ({
    day: m.addDays(START, ++changes),
    nachname: `Muster ${changes}`,
  });

  async function post(path: string, body: string, as: string, mark: string, times: number): Promise<number> {
    const start = performance.now();
    const headers = { authorization: `Bearer ${as}` };
    const answer = await (await fetch(hub.url + path, { method: 'POST', headers, body })).text();
    if (answer.split(mark).length - 1 !== times) throw new Error(`${path} answered ${answer.slice(0, 500)}`);
    return performance.now() - start;
  }

  function file(dryRun: boolean): Promise<number> {
    const { day, nachname } = next();
    const header = { sender: m.LF_A, recipient: m.NB, sent: START };
    const vorgaenge = malos.map((id) =>
      m.kundenDaten({ ...header, id, timeline: [[day, { kunde: { ...m.CUSTOMER, nachname } }]] }),
    );
    return post(`/edifact?dryRun=${dryRun}`, m.interchange(vorgaenge), token, '"status":"APPLIED"', malos.length);
  }

  function table(as: string, dryRun: boolean): Promise<number> {
    const { day, nachname } = next();
    const rows = ['lokationId;kundeDesLieferanten.nachname', ...malos.map((id) => `${id};${nachname}`)];
    const mark = `"${as === token ? 'applied' : 'rejected'}":${malos.length}`;
    return post(
      `/csv?at=${day}&nachrichtendatum=${START}&readiness=false&dryRun=${dryRun}`,
      rows.join('\n'),
      as,
      mark,
      1,
    );
  }

  function inputs(): object[] {
    const { day, nachname } = next();
    const zeitscheiben = [{ from: day, marktlokation: { kundeDesLieferanten: { nachname } } }];
    return malos.map((lokationId) => ({
      lokationId,
      vorgangsnummer: `${day} ${lokationId}`,
      nachrichtendatum: START,
      zeitscheiben,
    }));
  }

  async function fields(): Promise<number> {
    const variables = Object.fromEntries(inputs().map((input, n) => [`i${n}`, input]));
    const names = Object.keys(variables);
    const mutation = `mutation (${names.map((name) => `$${name}: StammdatenaenderungInput!`).join()}) {
      ${names.map((name) => `${name}: pushStammdatenaenderung(input: $${name}) { status }`).join(' ')}
    }`;
    const start = performance.now();
    const answer = JSON.stringify(await hub.query(mutation, variables, token));
    if (answer.split('APPLIED').length - 1 !== malos.length) throw new Error(`A push failed: ${answer.slice(0, 500)}`);
    return performance.now() - start;
  }

  async function pushes(connections: number, count = malos.length): Promise<number> {
    const waiting = inputs().slice(0, count).values();
    async function send(): Promise<void> {
      for (const input of waiting) {
        const answer = JSON.stringify(await hub.query(PUSH, { input }, token));
        if (!answer.includes('APPLIED')) throw new Error(`A push failed: ${answer}`);
      }
    }
    const start = performance.now();
    await Promise.all(Array.from({ length: connections }, send));
    return performance.now() - start;
  }

  const times = await inTurn(stage.size.rounds, {
    file: () => file(false),
    table: () => table(token, false),
    tableDryRun: () => table(token, true),
    roleless: () => table(roleless, false),
    preview: () => file(true),
    pushes: () => pushes(CONNECTIONS),
    fields,
  });
  // Each of these folds the whole block, so a sample stands for all.
  const all = { ...times, singlePushes: ((await pushes(1, SAMPLE)) * malos.length) / SAMPLE };
  await hub.stop();
  return {
    comparisons: (Object.keys(WORK) as (keyof typeof WORK)[]).map((side) => ({
      work: `${WORK[side]} for each of ${whole(malos.length)} flats`,
      measured: `${figure(all[side])} ms`,
      beside: `One UTILMD file: ${figure(times.file)} ms`,
      ratio: all[side] / times.file,
      target: { atMost: 3 },
    })),
  };
}

function joining(malo: string, flat: number): m.Vorgang[] {
  const ids = { malo, melo: m.meloId(flat + 1), nelo: m.neloId(1) };
  const header = { sender: m.NB, recipient: m.LF_A, sent: m.addDays(START, -5) };
  return [
    m.bestaetigung({ ...header, id: malo, melo: ids.melo, date: START }),
    m.buendelAnLf({ ...header, timeline: [[START, { strukturen: [m.standardStruktur(ids)] }]] }),
  ];
}
