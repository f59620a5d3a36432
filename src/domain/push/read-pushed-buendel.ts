import { placeByRole, type Mitglied } from '../buendel/by-role.js';
import { checkBuendel } from '../buendel/check-buendel.js';
import { withServed, type GivenPosition, type GivenStruktur } from '../buendel/with-served.js';
import type { Fields } from '../fields.js';
import { checkLokationId, hasFormOf } from '../ids.js';
import { hasError } from '../problem.js';
import type { LokationRef, StatedStruktur } from '../statement.js';
import { BUENDELSTRUKTUREN, findStrukturByName } from '../../katalog/buendelstrukturen.js';
import { OBJEKTTYPEN } from '../../katalog/market.js';
import { isGiven, shown, type PushCheck } from './push-check.js';

const MEMBER_TYPES = OBJEKTTYPEN.filter((objekttyp) => objekttyp !== 'TRANCHE');
const POSITION_FIELDS = ['lokationId', 'objekttyp', 'objektcode', 'vorgelagert', 'marktlokationen'];
const MITGLIED_FIELDS = ['lokationId', 'rolle', 'vorgelagert', 'marktlokationen'];
const BY_ROLE = ['struktur', 'mitglieder'];

type Located = GivenPosition & Mitglied & { path: string };
type ReadStruktur = GivenStruktur & { positionen: Located[] };

/** The whole bundle of `subject`. Null, like no structures, takes it out of its bundle. */
export function readPushedBuendel(
  subject: LokationRef,
  input: unknown,
  path: string,
  check: PushCheck,
): StatedStruktur[] {
  if (subject.objekttyp === 'TRANCHE') {
    return check.refuse(path, 'INVALID_VALUE', 'A Tranche is no member of a bundle. Push it on its MaLo.') ?? [];
  }
  const buendel = input === null ? undefined : check.fields(input, path, ['strukturen', ...BY_ROLE]);
  const given = buendel ? readStrukturen(buendel, path, check) : [];
  if (given.length === 0 || hasError(check.problems)) return [];

  const positionen = given.flatMap((struktur) => struktur.positionen);
  const members = new Map(positionen.map(({ id, objekttyp }) => [id, objekttyp]));
  if (!members.has(subject.id)) {
    check.refuse(
      path,
      'INVALID_VALUE',
      `${subject.id} is not among the positions. Push a bundle on one of its members.`,
    );
  }
  for (const { path: at, vorgelagert, marktlokationen = [] } of positionen) {
    if (vorgelagert !== undefined && !members.has(vorgelagert)) {
      check.refuse(`${at}.vorgelagert`, 'INVALID_VALUE', `${shown(vorgelagert)} is not in this bundle. List it too.`);
    }
    for (const id of marktlokationen.filter((malo) => members.get(malo) !== 'MARKTLOKATION')) {
      check.refuse(`${at}.marktlokationen`, 'INVALID_VALUE', `${shown(id)} is no MaLo of this bundle. List it too.`);
    }
  }
  check.add(path, check.served.addWhole(given));
  if (hasError(check.problems)) return [];

  const strukturen = given.map((struktur) => withServed(struktur));
  for (const problem of checkBuendel({ strukturen }, { complete: true })) check.add(path, problem);
  return strukturen;
}

/** Reads a bundle's structures. A single structure that is given by roles needs no list around it. */
function readStrukturen(buendel: Fields, path: string, check: PushCheck): ReadStruktur[] {
  const { strukturen, ...only } = buendel;
  if (isByRole(only) !== isGiven(strukturen)) {
    if (isByRole(only)) return [readStruktur(only, path, check)];
    const at = `${path}.strukturen`;
    return check.list(strukturen, at).map((struktur, index) => readStruktur(struktur, `${at}[${index}]`, check));
  }
  return check.refuse(path, 'INVALID_VALUE', 'Give either struktur with mitglieder, or a list of strukturen.') ?? [];
}

function isByRole(struktur: Fields): boolean {
  return BY_ROLE.some((field) => isGiven(struktur[field]));
}

function readStruktur(input: unknown, path: string, check: PushCheck): ReadStruktur {
  const struktur = check.fields(input, path, ['code', 'positionen', ...BY_ROLE]);
  if (!struktur) return { positionen: [] };
  if (isByRole(struktur)) return readByRole(struktur, path, check);
  const positionen = readMembers(struktur.positionen ?? [], `${path}.positionen`, POSITION_FIELDS, check);
  return { code: readCode(struktur.code, `${path}.code`, check), positionen };
}

function readByRole(input: Fields, path: string, check: PushCheck): ReadStruktur {
  const before = check.problems.length;
  if (isGiven(input.code) || isGiven(input.positionen)) {
    check.refuse(path, 'INVALID_VALUE', 'Give either struktur with mitglieder, or code with positionen.');
  }
  const standard = findStrukturByName(input.struktur);
  if (!standard) {
    const names = BUENDELSTRUKTUREN.map(({ struktur }) => struktur).join(', ');
    const code = isGiven(input.struktur) ? 'INVALID_VALUE' : 'MISSING_VALUE';
    check.refuse(`${path}.struktur`, code, `Give one of ${names}.`);
  }
  const mitglieder = readMembers(input.mitglieder ?? [], `${path}.mitglieder`, MITGLIED_FIELDS, check);
  if (!standard || hasError(check.problems.slice(before))) return { positionen: [] };
  const { positionen, faults } = placeByRole(standard, mitglieder);
  for (const { member, field, code, message } of faults) {
    check.refuse(member ? `${member.path}.${field}` : `${path}.mitglieder`, code, message);
  }
  return { code: standard.code, positionen };
}

function readMembers(input: unknown, path: string, fields: readonly string[], check: PushCheck): Located[] {
  const listed = check.list(input, path);
  if (listed.length === 0) check.refuse(path, 'MISSING_VALUE', 'List at least one position.');
  const positionen = new Map<string, Located>();
  listed.forEach((item, index) => {
    const position = readPosition(item, `${path}[${index}]`, fields, check);
    if (!position) return;
    if (positionen.has(position.id)) {
      check.refuse(position.path, 'INVALID_VALUE', `${position.id} is listed twice in this structure. List it once.`);
    }
    positionen.set(position.id, position);
  });
  return [...positionen.values()];
}

function readPosition(input: unknown, path: string, fields: readonly string[], check: PushCheck): Located | undefined {
  const position = check.fields(input, path, fields);
  if (!position) return undefined;
  const { vorgelagert, marktlokationen } = position;
  const id = String(position.lokationId);
  const objekttyp = MEMBER_TYPES.find((type) =>
    isGiven(position.objekttyp) ? type === position.objekttyp : hasFormOf(id, type),
  );
  if (!objekttyp) {
    const kinds = MEMBER_TYPES.join(', ');
    return isGiven(position.objekttyp)
      ? check.refuse(`${path}.objekttyp`, 'INVALID_VALUE', `${shown(position.objekttyp)} is none of ${kinds}.`)
      : check.refuse(`${path}.lokationId`, 'INVALID_ID', `${shown(id)} is no ID of a MaLo, MeLo, NeLo, TR or SR.`);
  }
  check.add(`${path}.lokationId`, checkLokationId(id, objekttyp, check.idCheck));
  return {
    path,
    id,
    objekttyp,
    rolle: isGiven(position.rolle) ? String(position.rolle) : undefined,
    objektcode: readCode(position.objektcode, `${path}.objektcode`, check),
    vorgelagert: isGiven(vorgelagert) ? String(vorgelagert) : undefined,
    marktlokationen: isGiven(marktlokationen)
      ? check.list(marktlokationen, `${path}.marktlokationen`).map(String)
      : undefined,
  };
}

function readCode(input: unknown, path: string, check: PushCheck): string | undefined {
  if (!isGiven(input)) return undefined;
  if (typeof input === 'string' && /^\d{13}$/.test(input)) return input;
  return check.refuse(path, 'INVALID_VALUE', `${shown(input)} is no code of the Codeliste, which has 13 digits.`);
}
