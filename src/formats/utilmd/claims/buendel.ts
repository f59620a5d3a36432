import { checkBuendel } from '../../../domain/buendel/check-buendel.js';
import { ServedLimit } from '../../../domain/buendel/served-limit.js';
import { withServed } from '../../../domain/buendel/with-served.js';
import { flatMap } from '../../../domain/groups.js';
import { error, hasError, warning } from '../../../domain/problem.js';
import type { Claim, LokationRef, StatedStruktur, Zeitscheibe } from '../../../domain/statement.js';
import { quote } from '../../../edifact/problem.js';
import { component } from '../../../edifact/segment.js';
import { dataGroupsOf, type DataGroup } from '../segments.js';
import { LOC, use, type Mention, type Vorgang } from '../vorgang.js';
import { readZeitraeume, type Zeitraum } from '../zeitraeume.js';
import { readStrukturen } from './strukturen.js';

/** The PID that goes to a supplier, and names only the part of a bundle around that supplier's MaLo. */
const PARTIAL = '55175';
/** The PID whose data groups beside the bundle are information for the next NB. */
const WITH_INFORMATION = '55690';

/** A 55173, 55175 or 55690: the bundle in each period with valid data, and which of its MaLos are ruhend. */
export function buendelClaims(vorgang: Vorgang): Claim[] {
  const all = readZeitraeume(vorgang);
  if (!all) return [];
  const zeitraeume = all.filter(({ valid }) => valid);
  vorgang.keineDaten = all.filter(({ valid }) => !valid).map(({ from, until }) => ({ from, until }));
  const complete = vorgang.pid !== PARTIAL;
  if (!complete && zeitraeume.length > 0) vorgang.subject(LOC.malo);
  if (hasError(vorgang.problems)) return [];

  const locs = byZeitraum(
    vorgang,
    all,
    vorgang.mentions.filter(({ objekttyp }) => objekttyp !== 'TRANCHE'),
    (loc) => loc,
  );
  const groups = byZeitraum(vorgang, all, buendelGroups(vorgang), ({ seq }) => ({
    zeitraumId: component(seq, 1),
    position: seq.position,
  }));
  const claims: Claim[] = [];
  const ruhend = new Map<string, Zeitscheibe[]>();
  const reported = new Set<string>();
  const limit = new ServedLimit();

  for (const zeitraum of zeitraeume) {
    const { from, until, position } = zeitraum;
    const members = locs.get(zeitraum) ?? [];
    if (!members.some(({ objekttyp }) => objekttyp === 'MARKTLOKATION')) {
      if (!hasError(vorgang.problems)) {
        const message = `No LOC+Z16 refers to Verwendungszeitraum ${quote(zeitraum.id)}. Name each member of the bundle once for each period.`;
        vorgang.problems.push(error('MISSING_SEGMENT', message, position));
      }
      continue;
    }
    members.forEach(use);
    const given = readStrukturen(vorgang, zeitraum, members, groups.get(zeitraum) ?? []);
    const tooLarge = complete ? limit.addWhole(given, position) : limit.addPart(given, position);
    if (tooLarge) {
      vorgang.problems.push(tooLarge);
      return [];
    }
    const coded = new Set(
      flatMap(given, ({ positionen }) => flatMap(positionen, ({ id, objektcode }) => (objektcode ? [id] : []))),
    );
    const kundenanlagen = kundenanlagenOf(vorgang, members, coded);
    const around = complete ? [] : distinct(members.filter(({ objekttyp }) => objekttyp === 'MARKTLOKATION'));
    const inferred = given.map((struktur) => withServed(struktur, kundenanlagen));
    const strukturen = complete ? inferred : servingTheSupplier(inferred, members);
    claims.push({ kind: 'buendel', from, until, strukturen, complete, around });

    for (const problem of checkBuendel({ strukturen }, { complete })) {
      if (!reported.has(problem.message)) vorgang.problems.push({ ...problem, segment: position });
      reported.add(problem.message);
    }
    const active = members.filter(({ qualifier, id }) => qualifier === LOC.malo && !kundenanlagen.has(id));
    for (const [id, kundenanlage] of new Map([...active.map((malo) => [malo.id, null] as const), ...kundenanlagen])) {
      ruhend.set(id, [...(ruhend.get(id) ?? []), { from, until, values: { kundenanlage } }]);
    }
  }
  for (const [id, zeitscheiben] of ruhend)
    claims.push({ kind: 'values', lokation: { id, objekttyp: 'MARKTLOKATION' }, zeitscheiben });
  return claims;
}

function buendelGroups({ segments, pid, problems }: Vorgang): DataGroup[] {
  return dataGroupsOf(segments).filter(({ seq }) => {
    if (['Z78', 'Z58'].includes(component(seq, 0))) return true;
    if (pid !== WITH_INFORMATION) {
      problems.push(
        warning(
          'UNMAPPED_SEGMENT',
          `${quote(seq.text)} has no place in a ${pid}, and its group was not read.`,
          seq.position,
        ),
      );
    }
    return false;
  });
}

/** Sorts segments or groups by their period. Where there is only one, a missing reference means that one. */
function byZeitraum<T>(
  vorgang: Vorgang,
  all: readonly Zeitraum[],
  items: readonly T[],
  referenceOf: (item: T) => { zeitraumId: string; position: number },
): Map<Zeitraum, T[]> {
  const valid = all.filter((zeitraum) => zeitraum.valid);
  const sorted = new Map(valid.map((zeitraum) => [zeitraum, [] as T[]]));
  for (const item of items) {
    const { zeitraumId, position } = referenceOf(item);
    const zeitraum = zeitraumId === '' && valid.length === 1 ? valid[0] : all.find(({ id }) => id === zeitraumId);
    if (zeitraum?.valid) sorted.get(zeitraum)?.push(item);
    else if (zeitraum || valid.length === 0) {
      vorgang.problems.push(
        warning('UNMAPPED_SEGMENT', 'This segment refers to a period without data, and was not read.', position),
      );
    } else {
      const message = `This segment refers to the Zeitraum-ID ${quote(zeitraumId)}, which no period has. Use ${valid.map(({ id }) => quote(id)).join(' or ')}.`;
      vorgang.problems.push(error('UNKNOWN_ZEITRAUM', message, position));
    }
  }
  return sorted;
}

/** Each ruhende MaLo's Kundenanlage: the only MaLo, or the only one without an object code (AHB Strom 2.1, §5.5.1). */
function kundenanlagenOf(
  vorgang: Vorgang,
  members: readonly Mention[],
  coded: ReadonlySet<string>,
): Map<string, string> {
  const ruhende = members.filter(({ qualifier }) => qualifier === LOC.ruhend);
  if (!ruhende[0]) return new Map();
  const ids = new Set(ruhende.map(({ id }) => id));
  const malos = distinct(members.filter(({ qualifier, id }) => qualifier === LOC.malo && !ids.has(id)));
  const [kundenanlage, rival] = malos.length > 1 ? malos.filter(({ id }) => !coded.has(id)) : malos;
  if (kundenanlage && !rival) return new Map([...ids].map((id) => [id, kundenanlage.id]));
  const message =
    'The Kundenanlage of this ruhende MaLo cannot be told from the bundle. It is the one LOC+Z16 without an object code; a 55002 or 55175 names it too.';
  vorgang.problems.push(warning('UNKNOWN_KUNDENANLAGE', message, ruhende[0].position));
  return new Map();
}

/** By listing an object for a supplier, the NB says that it serves that supplier's MaLo. */
function servingTheSupplier(strukturen: readonly StatedStruktur[], members: readonly Mention[]): StatedStruktur[] {
  const listed = new Set(members.map(({ id }) => id));
  const own = members.filter(({ qualifier }) => qualifier === LOC.malo).map(({ id }) => id);
  return strukturen.map((struktur) => ({
    ...struktur,
    positionen: struktur.positionen.map((position) =>
      position.objekttyp === 'MARKTLOKATION' || !listed.has(position.id)
        ? position
        : { ...position, serves: [...new Set([...position.serves, ...own])] },
    ),
  }));
}

function distinct(mentions: readonly Mention[]): LokationRef[] {
  return [...new Map(mentions.map(({ id, objekttyp }) => [id, { id, objekttyp }])).values()];
}
