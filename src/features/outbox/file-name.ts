import type { InterchangeHeader } from './store/find-interchanges.js';

/**
 * The name that the market prescribes for a file. The gap after the type is for an Anwendungsreferenz, which these
 * types do not have.
 */
export function fileNameOf({ type, sender, recipient, createdAt, reference }: InterchangeHeader): string {
  const day = new Date(createdAt).toISOString().slice(0, 10).replaceAll('-', '');
  return `${type}__${sender}_${recipient}_${day}_${reference}.txt`;
}

/** The interchange's reference in a file name. Undefined for a name that the hub has not given. */
export function referenceIn(fileName: string): string | undefined {
  return /^[A-Z]{6}__\d{13}_\d{13}_\d{8}_([\dA-Z]{14})\.txt$/.exec(fileName)?.[1];
}
