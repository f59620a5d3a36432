import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Busboy } from '@fastify/busboy';
import type { FastifyReply } from 'fastify';
import { receive, spoolBody } from '../../../api/server/receive.js';
import { Spool } from '../../../api/server/spool.js';
import { MAX_MAPPING_BYTES } from '../../../formats/csv/mapping.js';
import { HubError } from '../../../hub/errors.js';

const ADVICE = 'Split it into smaller files.';

/** Takes a table, which is the body or the part `file` of a form. It returns the form's part `mapping`. */
export async function receiveTable(reply: FastifyReply, table: Spool): Promise<Buffer | undefined> {
  // `headers` has only the media type, without the boundary of a form.
  const [contentType = ''] = reply.request.raw.headersDistinct['content-type'] ?? [];
  if (!/^multipart\/form-data/i.test(contentType)) return void (await receive(reply, table, ADVICE));
  const { maxUploadBytes } = reply.server.hub.settings;
  const [form, mapping] = [new Spool(), new Spool()];
  try {
    const message = `The upload is larger than the limit of ${maxUploadBytes} bytes. ${ADVICE}`;
    await spoolBody(reply, form, maxUploadBytes, () => new HubError('FILE_TOO_LARGE', message));
    const names = await split(form, contentType, (name) => (name === 'mapping' ? mapping : table));
    if (!/^file(?:,mapping)?$/.test(names.sort().join())) throw notOurForm();
    if (mapping.size > MAX_MAPPING_BYTES)
      throw new HubError('FILE_TOO_LARGE', `The mapping is larger than the limit of ${MAX_MAPPING_BYTES} bytes.`);
    return Buffer.concat(await Readable.from(mapping.read()).toArray());
  } finally {
    await Promise.all([form.close(), mapping.close()]);
  }
}

/** Writes the parts of a form to their spools, and returns their names. A third part is one too many already. */
async function split(form: Spool, contentType: string, spoolOf: (name: string) => Spool): Promise<string[]> {
  const names: string[] = [];
  let writing: Promise<void> = Promise.resolve();
  try {
    const parser = new Busboy({
      headers: { 'content-type': contentType },
      isPartAFile: () => true,
      limits: { parts: 3 },
    });
    parser.on('file', (name, part) => {
      names.push(name);
      part.on('error', (fault) => parser.destroy(fault));
      writing = writing.then(async () => {
        for await (const chunk of part) await spoolOf(name).write(chunk);
      });
      writing.catch((fault: Error) => parser.destroy(fault));
    });
    await pipeline(form.read(), parser);
    await writing;
  } catch (fault) {
    // A fault of the disk is not the form's.
    throw (fault as NodeJS.ErrnoException).syscall ? fault : notOurForm();
  }
  return names;
}

function notOurForm(): HubError {
  const message =
    'Send the file itself as the body, or a form with the parts file and mapping: curl -F mapping=@MAPPING -F file=@FILE.';
  return new HubError('UNSUPPORTED_MEDIA_TYPE', message);
}
