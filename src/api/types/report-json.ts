import { formatInstant } from '../../domain/time.js';
import type { Change, Receipt } from '../../hub/receipt.js';
import { asText, deltaJson, showDelta } from './delta.js';
import type { Receipt as ShownReceipt } from './receipt.js';

/** A receipt as its GraphQL type has it. */
export function showReceipt({ changes, ...receipt }: Receipt): ShownReceipt {
  return changes ? { ...receipt, changes: changes.map(showChange) } : receipt;
}

/** A receipt as POST /edifact sends it, where no scalar writes the instants and no schema the nulls. */
export function receiptJson(receipt: Receipt): object {
  const { recordedAt, problems, ...rest } = showReceipt({ ...receipt, changes: undefined, retracts: undefined });
  return {
    ...rest,
    recordedAt: recordedAt === null ? null : formatInstant(recordedAt),
    changeSetId: receipt.changeSetId ?? null,
    problems: problems.map(problemJson),
    changes: receipt.changes?.map(changeJson),
  };
}

export function changeJson(change: Change): object {
  const shown = showChange(change);
  return { ...shown, from: formatInstant(shown.from), deltas: shown.deltas.map(deltaJson) };
}

export function problemJson({ code, severity, message, segment }: ShownReceipt['problems'][number]): object {
  return { code, severity, message, segment: segment ?? null };
}

function showChange({ before, after, deltas, ...event }: Change): NonNullable<ShownReceipt['changes']>[number] {
  const differences = Object.keys({ ...before, ...after }).map((stammdatum) => ({
    stammdatum,
    before: asText(event.objekttyp, stammdatum, before?.[stammdatum]),
    after: asText(event.objekttyp, stammdatum, after?.[stammdatum]),
  }));
  return { ...event, differences, deltas: deltas.map((delta) => showDelta(event.objekttyp, delta)) };
}
