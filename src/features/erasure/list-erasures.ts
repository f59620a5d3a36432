import { LessThan } from 'typeorm';
import { z } from 'zod';
import { requireOperator, type Caller } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import { Cursors, KNOWN_TIME, pageOf, type Page, type PageRequest } from '../../hub/read/page.js';
import { ErasureRow } from '../../store/entities/erasure.js';
import { equalText } from '../../store/equal-text.js';

export interface Erasure extends Omit<ErasureRow, 'known' | 'object' | 'token'> {
  id: string;
  recordedAt: number;
  lokationId: string;
  tokenId: string;
}

const CURSORS = new Cursors('list of erasures', z.tuple([KNOWN_TIME]));

/** A page of the erasures, newest first. */
export async function listErasures(
  hub: Hub,
  caller: Caller,
  request: PageRequest & { lokationId?: string },
): Promise<Page<Erasure>> {
  requireOperator(caller, 'see erasures');
  const [before] = request.after === undefined ? [] : CURSORS.read(request.after);
  const rows = await hub.database.dataSource.getRepository(ErasureRow).find({
    where: {
      ...(typeof request.lokationId === 'string' && { object: equalText(request.lokationId) }),
      ...(before !== undefined && { known: LessThan(before) }),
    },
    order: { known: 'DESC' },
    take: request.first + 1,
  });
  const found = rows.map(({ known, object, token, ...rest }) => ({
    id: String(known),
    recordedAt: known,
    lokationId: object,
    tokenId: token,
    ...rest,
  }));
  return pageOf(found, request, ({ recordedAt }) => CURSORS.write([recordedAt]));
}
