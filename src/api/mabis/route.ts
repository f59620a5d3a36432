import { pipeline } from 'node:stream/promises';
import { CSV_TYPE } from '../../csv/write-csv.js';
import type { Caller } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import * as tables from '../../hub/mabis/tables.js';
import { bilanzkreistreueFile } from '../../hub/mabis/write-bilanzkreistreue.js';
import * as files from '../../hub/mabis/write-listen.js';
import { tableFile } from '../../hub/mabis/write-table.js';
import { Reading } from '../../hub/read/reading.js';
import type { Gate } from '../guards/gate.js';
import type { Exchange } from '../routes/exchange.js';
import { Spool } from '../routes/spool.js';
import { asDownload } from '../routes/stream.js';
import { receiveRequest } from './receive-request.js';
import type { FileName, RequestFor } from './requests.js';

const EDIFACT_TYPE = 'application/edifact; charset=iso-8859-1';

type Pieces = AsyncIterable<Buffer | string>;

const WRITERS: { [Name in FileName]: (reading: Reading, request: RequestFor<Name>, caller: Caller) => Pieces } = {
  'lieferantenclearingliste.edi': files.lieferantenclearinglisteFile,
  'lieferantenclearingliste.csv': tables.lieferantenclearinglisteCsv,
  'bilanzkreiszuordnungsliste.edi': (reading, request, caller) =>
    files.bilanzkreiszuordnungslisteFile(reading, { ...request, rolle: request.rolle ?? rolleOf(caller) }),
  'bilanzkreiszuordnungsliste.csv': tables.bilanzkreiszuordnungslisteCsv,
  'korrekturliste.edi': files.korrekturlisteFile,
  'abgleich.csv': tables.abgleichCsv,
  'clearingliste.edi': tableFile,
  'liste.csv': tables.storedListCsv,
  'ohne-zuordnungsermaechtigung.csv': tables.uncoveredCsv,
  async *'bilanzkreistreue.edi'(reading, request) {
    yield await bilanzkreistreueFile(reading, request);
  },
};

/** The routes POST /mabis/NAME. None changes anything. */
export function mabisRoutes(hub: Hub, gate: Gate): [path: string, (exchange: Exchange) => Promise<void>][] {
  async function answer<Name extends FileName>(name: Name, exchange: Exchange): Promise<void> {
    exchange.allow('POST');
    const caller = await exchange.admit(gate);
    const upload = new Spool();
    try {
      const request = await receiveRequest(name, exchange, upload, hub.settings.maxUploadBytes);
      const reading = new Reading(hub, caller.reader, { abandoned: () => exchange.response.destroyed });
      await sendWhole(exchange, name, WRITERS[name](reading, request, caller));
    } finally {
      await upload.close();
    }
  }
  return (Object.keys(WRITERS) as FileName[]).map((name) => [`/mabis/${name}`, (exchange) => answer(name, exchange)]);
}

/** It goes through a spool, as its last entry may be faulty and half a list must not leave the hub. */
async function sendWhole(exchange: Exchange, name: FileName, pieces: Pieces): Promise<void> {
  const spool = new Spool();
  try {
    for await (const piece of pieces) await spool.write(typeof piece === 'string' ? Buffer.from(piece) : piece);
    exchange.begin(200, spool.size, asDownload(name.endsWith('.csv') ? CSV_TYPE : EDIFACT_TYPE, name));
    // A client that leaves is no fault of ours.
    await pipeline(spool.read(), exchange.response).catch(() => exchange.response.destroy());
  } finally {
    await spool.close();
  }
}

function rolleOf(caller: Caller): 'NB' | 'UENB' {
  return caller.kind === 'party' && caller.rolle === 'UENB' ? 'UENB' : 'NB';
}
