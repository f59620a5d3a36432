import { upstreamOf, type Mitglied } from '../../domain/buendel/by-role.js';
import { cached, flatMap } from '../../domain/groups.js';
import type { Period } from '../../domain/period.js';
import type { LokationRef } from '../../domain/statement.js';
import type { StandardPosition, Standardstruktur } from '../../katalog/buendelstrukturen.js';
import { objectsIn, type BundleFault, type BundleRow, type StrukturRows } from './bundle-groups.js';

export interface Member extends Mitglied {
  /** The rows that name the member. A member that the hub holds, or the bundle's NeLo, may have none. */
  rows: BundleRow[];
  marktlokationen?: string[];
}

/** The members that a structure's rows name. An object in a MaLo's row gets the role and the place that go with the MaLo's. */
export function membersOf({ standard, rows, nelo }: StrukturRows, faults: BundleFault[]): Map<string, Member> {
  const members = new Map<string, Member>(nelo && [[nelo.id, { ...nelo, rows: [] }]]);
  for (const row of rows) {
    for (const one of objectsIn(row)) cached(members, one.id, () => ({ ...one, rows: [] })).rows.push(row);
    const subject = members.get(row.subject.id)!;
    const stated = { rolle: row.rolle && ownRole(standard, subject, row.rolle), vorgelagert: row.vorgelagert };
    for (const column of ['rolle', 'vorgelagert'] as const) {
      if ((subject[column] ??= stated[column]) === (stated[column] ?? subject[column])) continue;
      const message = `An earlier row gives ${subject.id} the ${column} ${subject[column]}. Give it one.`;
      faults.push({ row: row.row, column, code: 'DUPLICATE_ROW', message });
    }
  }
  const kindOf = ({ id }: LokationRef): StandardPosition | undefined => {
    const { objekttyp, rolle } = members.get(id)!;
    return sole(
      standard.positionen.filter((kind) => kind.objekttyp === objekttyp && kind.rolle === (rolle ?? kind.rolle)),
    );
  };

  // Feed-in and a cascade's outer load may list several meters. The rows that list one tell which is which.
  const meterCount = ({ parts }: BundleRow): number =>
    parts.filter(({ objekttyp }) => objekttyp === 'MESSLOKATION').length;
  const rank = (row: BundleRow, kind: StandardPosition): number =>
    meterCount(row) * 100 + kind.ebene * 10 + Number(kind.richtung === 'ERZEUGUNG');
  const flat = flatMap(rows, (row) => {
    const kind = row.subject.objekttyp === 'MARKTLOKATION' && kindOf(row.subject);
    return kind ? [{ row, kind }] : [];
  }).sort((a, b) => rank(a.row, a.kind) - rank(b.row, b.kind));
  const filled = new Set([...members.values()].map(({ rolle }) => rolle));
  const claims: [Member, string][] = [];
  for (const { row, kind } of flat) {
    const meter = sole(upstreamOf(standard, kind));
    for (const part of row.parts.map(({ id }) => members.get(id)!)) {
      if (part.objekttyp === 'STEUERBARE_RESSOURCE') (part.marktlokationen ??= []).push(row.subject.id);
      if (part.objekttyp === 'TECHNISCHE_RESSOURCE') part.rolle ??= known(standard, `TR_${kind.rolle}`);
      if (part.objekttyp !== 'MESSLOKATION' || part.rolle || !meter) continue;
      if (meter.max === 1 && filled.has(meter.rolle)) claims.push([part, meter.rolle]);
      else filled.add((part.rolle = meter.rolle));
    }
  }
  // A meter for which no other row has found a role is one too many.
  for (const [part, rolle] of claims) part.rolle ??= rolle;

  for (const member of members.values()) {
    const kind = kindOf(member);
    const isSum = kind?.max === 1 && kind.referenzen.length > 0;
    if (!kind || isSum || member.vorgelagert) continue;
    const before = upstreamOf(standard, kind);
    const beside = flatMap(member.rows, objectsIn).filter((one) => before.includes(kindOf(one)!));
    member.vorgelagert = sole([...new Set(beside.map(({ id }) => id))]);
  }
  return members;
}

/** A structure stands while its rows speak of all its members. */
export function periodOf(members: Iterable<Member>): Period {
  const period = { from: -Infinity, until: Infinity };
  for (const { rows } of members) {
    if (rows.length === 0) continue;
    period.from = Math.max(
      period.from,
      rows.reduce((from, row) => Math.min(from, row.from), Infinity),
    );
    period.until = Math.min(
      period.until,
      rows.reduce((until, row) => Math.max(until, row.until), -Infinity),
    );
  }
  return period;
}

/** In a TR's own row, the role of a MaLo means that of its TRs. */
function ownRole(standard: Standardstruktur, { objekttyp }: LokationRef, rolle: string): string {
  return (objekttyp === 'TECHNISCHE_RESSOURCE' && known(standard, `TR_${rolle}`)) || rolle;
}

function known({ positionen }: Standardstruktur, name: string): string | undefined {
  return positionen.find(({ rolle }) => rolle === name)?.rolle;
}

function sole<T>(candidates: readonly T[]): T | undefined {
  return candidates.length === 1 ? candidates[0] : undefined;
}
