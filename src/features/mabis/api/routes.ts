import type { FastifyInstance, FastifyReply } from 'fastify';
import { leaveBodies, parseJsonBodies } from '../../../api/server/receive.js';
import { Spool } from '../../../api/server/spool.js';
import { asDownload, sendStream } from '../../../api/server/stream.js';
import { CSV_TYPE } from '../../../formats/csv/write-csv.js';
import type { Caller } from '../../../hub/caller.js';
import { Reading } from '../../../hub/read/reading.js';
import * as tables from '../tables.js';
import { bilanzkreistreueFile } from '../write-bilanzkreistreue.js';
import * as files from '../write-listen.js';
import { tableFile } from '../write-table.js';
import { bodyOptionsOf, receiveRequest, TABLE_TYPE } from './receive-request.js';
import type { FileName, RequestFor } from './requests.js';

const EDIFACT_TYPE = 'application/edifact; charset=iso-8859-1';

type Pieces = AsyncIterable<Buffer | string>;

const WRITERS: { [Name in FileName]: (reading: Reading, request: RequestFor<Name>, caller: Caller) => Pieces } = {
  'lieferantenclearingliste.edi': files.lieferantenclearinglisteFile,
  'lieferantenclearingliste.csv': tables.lieferantenclearinglisteCsv,
  'bilanzkreiszuordnungsliste.edi': (reading, request, caller) =>
    files.bilanzkreiszuordnungslisteFile(reading, { ...request, rolle: request.rolle ?? senderRolleOf(caller) }),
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
export async function mabisRoutes(app: FastifyInstance): Promise<void> {
  parseJsonBodies(app);
  leaveBodies(app, TABLE_TYPE);
  for (const name of Object.keys(WRITERS) as FileName[]) {
    app.all(`/mabis/${name}`, bodyOptionsOf(name), (_request, reply) => answer(name, reply));
  }
}

async function answer<Name extends FileName>(name: Name, reply: FastifyReply): Promise<void> {
  const caller = reply.request.caller!;
  const upload = new Spool();
  try {
    const request = await receiveRequest(name, reply, upload);
    const reading = new Reading(reply.server.hub, caller.reader, { abandoned: () => reply.raw.destroyed });
    await sendWhole(reply, name, WRITERS[name](reading, request, caller));
  } finally {
    await upload.close();
  }
}

/** A list goes through a spool, as its last entry may be faulty and half a list must not leave the hub. */
async function sendWhole(reply: FastifyReply, name: FileName, pieces: Pieces): Promise<void> {
  const spool = new Spool();
  try {
    for await (const piece of pieces) await spool.write(typeof piece === 'string' ? Buffer.from(piece) : piece);
    reply.headers(asDownload(name.endsWith('.csv') ? CSV_TYPE : EDIFACT_TYPE, name));
    await sendStream(reply.header('content-length', spool.size), spool.read());
  } finally {
    await spool.close();
  }
}

function senderRolleOf(caller: Caller): 'NB' | 'UENB' {
  return caller.kind === 'party' && caller.rolle === 'UENB' ? 'UENB' : 'NB';
}
