import type { FastifyInstance, FastifyReply } from 'fastify';
import { admit } from '../../../api/server/admit.js';
import { Spool } from '../../../api/server/spool.js';
import { asDownload, sendStream } from '../../../api/server/stream.js';
import { Transfer } from '../../../api/server/transfer.js';
import { CSV_TYPE } from '../../../formats/csv/write-csv.js';
import type { Caller } from '../../../hub/caller.js';
import { Reading } from '../../../hub/read/reading.js';
import * as tables from '../tables.js';
import { bilanzkreistreueFile } from '../write-bilanzkreistreue.js';
import * as files from '../write-listen.js';
import { tableFile } from '../write-table.js';
import { isTable, receiveRequest } from './receive-request.js';
import { postRegister } from './register-route.js';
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

/** The routes POST /mabis/NAME, of which none changes anything, and the one that loads a register. */
export async function mabisRoutes(app: FastifyInstance): Promise<void> {
  app.all('/zuordnungsermaechtigungen', postRegister);
  for (const name of Object.keys(WRITERS) as FileName[]) {
    app.all(`/mabis/${name}`, (_request, reply) => answer(name, reply));
  }
}

async function answer<Name extends FileName>(name: Name, reply: FastifyReply): Promise<void> {
  const caller = await admit(reply, { POST: ['READ'] });
  const transfer = Transfer.begin(reply, caller, 'exports');
  // A list goes through a spool, as its last entry may be faulty and half a list must not leave the hub.
  const [body, list] = [new Spool(), new Spool()];
  try {
    const readRequest = await receiveRequest(name, reply, body);
    const write = async (): Promise<void> => {
      const reading = new Reading(reply.server.hub, caller.reader, { abandoned: () => reply.raw.destroyed });
      for await (const piece of transfer.inTurns(WRITERS[name](reading, await readRequest(), caller))) {
        await list.write(typeof piece === 'string' ? Buffer.from(piece) : piece);
      }
    };
    // A table is read in flat memory.
    await (isTable(reply.request) ? write() : transfer.holding(body, write));
    reply.headers(asDownload(name.endsWith('.csv') ? CSV_TYPE : EDIFACT_TYPE, name));
    await sendStream(reply.header('content-length', list.size), list.read());
  } finally {
    await Promise.all([body.close(), list.close()]);
  }
}

function senderRolleOf(caller: Caller): 'NB' | 'UENB' {
  return caller.kind === 'party' && caller.rolle === 'UENB' ? 'UENB' : 'NB';
}
