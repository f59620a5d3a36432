import type { Hub } from '../../hub/hub.js';
import { fileNameOf, referenceIn } from '../../hub/outbox/file-name.js';
import { readContent, requireInterchanges } from '../../hub/outbox/read-outbox.js';
import type { Gate } from '../guards/gate.js';
import type { Exchange, Routes } from './exchange.js';
import { asDownload } from './stream.js';

export const OUTBOX_PATH = '/outbox/';

export const outboxRoutes: Routes = (hub, gate) => [[OUTBOX_PATH, (exchange) => getInterchange(exchange, hub, gate)]];

/** GET /outbox/NAME, where NAME is an interchange's reference or its file name. */
async function getInterchange(exchange: Exchange, hub: Hub, gate: Gate): Promise<void> {
  exchange.allow('GET', 'HEAD');
  const { reader } = await exchange.admit(gate);
  const name = exchange.path.slice(OUTBOX_PATH.length);
  const [interchange] = await requireInterchanges(hub, reader, [referenceIn(name) ?? name]);
  const content = await readContent(hub, interchange!);
  exchange.begin(200, content.length, asDownload('application/edifact; charset=iso-8859-1', fileNameOf(interchange!)));
  exchange.response.end(content);
}
