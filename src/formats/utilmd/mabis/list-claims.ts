import { hasFormOf } from '../../../domain/ids.js';
import type { MabisClaim } from '../../../domain/mabis-claim.js';
import { entryKey, mabisKey, scopeOf } from '../../../domain/mabis-keys.js';
import { monthOf } from '../../../domain/month.js';
import { error } from '../../../domain/problem.js';
import { quote } from '../../../edifact/problem.js';
import { component } from '../../../edifact/segment.js';
import { CLEARINGZEILE, LISTE_FORM, type ListKind } from '../../../katalog/mabis/listen.js';
import type { RecordValue } from '../../../katalog/value-type.js';
import { countIn, marksIn, opensList, partOf, readMonth } from '../list-header.js';
import { referenceIn } from '../segments.js';
import { LOC, use, type Vorgang } from '../vorgang.js';
import { placeOf, readForm } from './read-form.js';

const typ = 'MABIS_LISTE';

/** The head of a list or one of its entries. The last of a message also says that the message ends. */
export function listClaims(vorgang: Vorgang, kind: ListKind): MabisClaim[] {
  const { header, segments, sender: absender, recipient: empfaenger, problems } = vorgang;
  const isHead = opensList(segments[0]);
  const ide = isHead ? segments[0] : header.segments.find(opensList);
  if (!ide) return vorgang.lacks('IDE+Z01 before it, which names its list') ?? [];
  const part = partOf(header);
  if (!part) {
    const unh = header.segments.find(({ tag }) => tag === 'UNH')!;
    const message = `${quote(unh.text)} does not say which message of its list this is. Number them from 1 to 99.`;
    problems.push(error('INVALID_VALUE', message, unh.position));
  }
  const month = readMonth(header, problems);
  if (!part || !month) return [];

  const identity = { absender, empfaenger, listennummer: component(ide, 1).slice(0, 80) };
  const key = mabisKey(typ, identity);
  const shared = { art: kind.art, monat: monthOf(month.from), ...marksIn(isHead ? segments : header.segments) };
  const scope = scopeOf(shared);
  const claims: MabisClaim[] = [];
  if (isHead) {
    const anfrage = referenceIn(header.segments, 'AAV');
    const values = readForm(vorgang, LISTE_FORM, withoutEmpty({ ...identity, anfrage }));
    const missing = kind.head.filter((field) => values && values[field] === undefined);
    for (const field of missing) vorgang.lacks(`${placeOf(LISTE_FORM, field)}, which gives its ${field}`);
    const whole = { ...values, ...shared, nachrichtendatum: header.nachrichtendatum! };
    if (values)
      claims.push({ kind: 'mabis', typ, key, step: 'head', date: month.from, teil: part.teil, values: whole });
  } else {
    const values = readEntry(vorgang, kind);
    const subject = (values?.lokationId ?? values?.zaehlpunkt ?? '') as string;
    const own = entryKey(key, scope, subject, component(segments[0], 1).slice(0, 80));
    if (values) claims.push({ kind: 'mabis', typ, key: own, step: 'entry', values });
  }
  const entries = countIn(header);
  return entries === undefined
    ? claims
    : [...claims, { kind: 'mabis', typ, key, step: 'end', scope, ...part, entries }];
}

function readEntry(vorgang: Vorgang, { entry }: ListKind): RecordValue | undefined {
  if (entry.type !== CLEARINGZEILE) return readForm(vorgang, entry);
  const lokation = vorgang.all(LOC.tranche)[0] ?? vorgang.all(LOC.malo)[0];
  if (!lokation) return vorgang.lacks('LOC+Z16 or LOC+Z21, which names its object');
  // A wrong check digit only warns: refusing the entry would void the list, and reconciling shows it as surplus.
  if (!hasFormOf(lokation.id, lokation.objekttyp)) return void use(lokation);
  const values = readForm(vorgang, entry, { lokationId: lokation.id });
  const { from, until } = (values ?? {}) as { from?: number; until?: number };
  if (from === undefined || until === undefined || from < until) return values;
  const message =
    'The Bilanzierungsende (DTM+159) does not follow the Bilanzierungsbeginn (DTM+158). Correct one of them.';
  vorgang.problems.push(error('INVALID_PERIOD', message, vorgang.segments[0].position));
  return undefined;
}

function withoutEmpty(fields: Record<string, string>): RecordValue {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== ''));
}
