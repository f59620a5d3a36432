import * as m from '../../test/support/messages/index.js';
import { START, SUPPLIERS, writeMessages } from '../market.js';
import { figure, whole, type Findings } from '../report.js';
import type { Stage } from '../stage.js';

const SWITCHES = 200;
const HOUSES = [
  { flats: 20, days: 20 },
  { flats: 100, days: 100 },
  { flats: 300, days: 300 },
  { flats: 800, days: 1 },
];

/** Flats of one MaLo and one MeLo behind one NeLo. The last two houses are near the size limit. */
export async function bundles(stage: Stage): Promise<Findings> {
  const rows = [
    ['Flats', 'Days on which they joined', 'One more joins, s', 'A supplier switches, s', 'MB of its states'],
  ];
  for (const { flats, days } of HOUSES) rows.push([flats, days].map(whole).concat(await measure(stage, flats, days)));
  return { tables: [rows] };
}

async function measure(stage: Stage, flats: number, days: number): Promise<string[]> {
  const database = await stage.database();
  const hub = await stage.hub(database);
  const send = async (...supplies: m.Vorgang[][]): Promise<number> => {
    const messages = supplies.flat().map((vorgang) => [vorgang]);
    return hub.ingest(await writeMessages(stage.path('bundle.edi'), messages));
  };
  const joining = (flat: number): m.Vorgang[] => supply(flat, flat, flat % days);
  const switching = (n: number): m.Vorgang[] => supply(n % (flats - 1), n + 7, days + n);

  await send(...countTo(flats - 1).map(joining), ...countTo(SWITCHES).map(switching));
  const join = await send(joining(flats - 1));
  const change = await send(switching(SWITCHES));
  const newest = 'select distinct on (object) octet_length(body) as bytes from state order by object, known desc';
  const [{ bytes }] = await stage.cluster.query(`select sum(bytes) as bytes from (${newest}) newest`, database);
  await hub.stop();
  return [join, change, Number(bytes) / 1e6].map(figure);
}

/** The confirmation, and the 55175 that follows it. */
function supply(flat: number, supplier: number, day: number): m.Vorgang[] {
  const ids = { malo: m.maloId(flat + 1), melo: m.meloId(flat + 1), nelo: m.neloId(1) };
  const date = m.addDays(START, day);
  const to = { sender: m.NB, recipient: SUPPLIERS[supplier % SUPPLIERS.length]!, sent: m.addDays(date, -5) };
  return [
    m.bestaetigung({ ...to, id: ids.malo, melo: ids.melo, date }),
    m.buendelAnLf({ ...to, timeline: [[date, { strukturen: [m.standardStruktur(ids)] }]] }),
  ];
}

const countTo = (count: number): number[] => Array.from({ length: count }, (_, n) => n);
