import { responsePathAsArray, type GraphQLResolveInfo } from 'graphql';
import { checkLokationId, describeForms, hasFormOf } from '../../domain/ids.js';
import { typeName } from '../../domain/nest.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import type { Notice } from '../context.js';
import { NAMES } from '../types/objects.js';

/**
 * Says why a look-up has found nothing, where the ID's form shows it, or the type that the caller has `seen` under that ID.
 * It reads nothing, so an object that the caller may not read gets the notices of one that does not exist.
 */
export function explainMiss({ path }: GraphQLResolveInfo, id: string, asked?: Objekttyp, seen?: Objekttyp): Notice[] {
  const reason = reasonFor(id, asked, seen);
  return reason ? [{ path: responsePathAsArray(path), code: reason.code, message: reason.message }] : [];
}

function reasonFor(id: string, asked?: Objekttyp, seen?: Objekttyp): Omit<Notice, 'path'> | undefined {
  if (seen) return otherType(`${id} is a`, [seen]);
  const fitting = OBJEKTTYPEN.filter((objekttyp) => hasFormOf(id, objekttyp));
  if (asked && fitting.length > 0 && !fitting.includes(asked)) return otherType(`${id} has the form of a`, fitting);
  const objekttyp = asked ?? fitting[0];
  return objekttyp ? checkLokationId(id, objekttyp, 'warn') : { code: 'INVALID_ID', message: describeForms(id) };
}

function otherType(opening: string, objekttypen: readonly Objekttyp[]): Omit<Notice, 'path'> {
  const fields = objekttypen.map((objekttyp) => `\`${NAMES[objekttyp].one}\``).join(' or ');
  const message = `${opening} ${objekttypen.map((objekttyp) => typeName(objekttyp)).join(' or ')}. Ask ${fields}, or \`lokation\` for any type.`;
  return { code: 'WRONG_OBJEKTTYP', message };
}
