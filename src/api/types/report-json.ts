import { withInstantsAsText } from '../../domain/nest.js';
import { formatInstant } from '../../domain/time.js';
import type { Change, Receipt } from '../../hub/receipt.js';
import type { Objekttyp } from '../../katalog/market.js';
import { findStammdatum } from '../../katalog/stammdaten/index.js';
import type { Value } from '../../katalog/value-type.js';
import type { Receipt as ShownReceipt } from './receipt.js';

/** A receipt as its GraphQL type has it. */
export function showReceipt({ changes, ...receipt }: Receipt): ShownReceipt {
  return changes ? { ...receipt, changes: changes.map(showChange) } : receipt;
}

/** A receipt as POST /edifact sends it, where no scalar writes the instants and no schema the nulls. */
export function receiptJson(receipt: Receipt): object {
  const { recordedAt, problems, changes, ...rest } = showReceipt(receipt);
  return {
    ...rest,
    recordedAt: recordedAt === null ? null : formatInstant(recordedAt),
    changeSetId: receipt.changeSetId ?? null,
    problems: problems.map(problemJson),
    changes: changes?.map((change) => ({ ...change, from: formatInstant(change.from) })),
  };
}

export function problemJson({ code, severity, message, segment }: ShownReceipt['problems'][number]): object {
  return { code, severity, message, segment: segment ?? null };
}

function showChange({ before, after, ...event }: Change): NonNullable<ShownReceipt['changes']>[number] {
  const differences = Object.keys({ ...before, ...after }).map((stammdatum) => ({
    stammdatum,
    before: asText(event.objekttyp, stammdatum, before?.[stammdatum]),
    after: asText(event.objekttyp, stammdatum, after?.[stammdatum]),
  }));
  return { ...event, differences };
}

export function asText(objekttyp: Objekttyp, path: string, value: Value | null = null): string | null {
  if (value === null) return null;
  const stammdatum = findStammdatum(objekttyp, path);
  const show = (part: Value): unknown => (stammdatum ? withInstantsAsText(stammdatum.type, part) : part);
  const isMap = stammdatum?.within ?? stammdatum?.perOrder;
  const shown = isMap ? Object.fromEntries(Object.entries(value).map(([key, part]) => [key, show(part)])) : show(value);
  return typeof shown === 'string' ? shown : JSON.stringify(shown);
}
