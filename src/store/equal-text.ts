import { Equal, type FindOperator } from 'typeorm';

/** A repository's condition for a key that a caller gave. A missing key finds no row, as does one with NUL, which PostgreSQL refuses. */
export function equalText(key: string | null | undefined): FindOperator<string> {
  return Equal(!key || key.includes('\0') ? '' : key);
}
