import { error, hasError } from '../../../domain/problem.js';
import { isOpenEnd } from '../../../domain/time.js';
import { checkValue } from '../../../domain/value-rules/check-value.js';
import { quote } from '../../../edifact/problem.js';
import { component, type Segment } from '../../../edifact/segment.js';
import type { Form } from '../../../katalog/mabis/form.js';
import type { RecordValue, Value } from '../../../katalog/value-type.js';
import { dataGroupsOf, type DataGroup } from '../segments.js';
import { hasRoom, readGroup, unmapped, type ReadContext, type Slots } from '../values/read-group.js';
import type { Vorgang } from '../vorgang.js';
import { layoutOfForm, type SectionLayout } from './layout.js';

type Open = Record<string, Value>;

/**
 * The fields that a Vorgang gives, over those that are `known` from elsewhere. Undefined where it has an error.
 * `groups` narrows the data groups, as to those of one Verwendungszeitraum.
 */
export function readForm(
  vorgang: Vorgang,
  form: Form,
  known: RecordValue = {},
  groups: readonly DataGroup[] = dataGroupsOf(vorgang.segments),
): RecordValue | undefined {
  const { pid, header, problems } = vorgang;
  const { bySeq } = layoutOfForm(form);
  const context: ReadContext = { useCase: pid, decimalMark: header.service.decimalMark, problems };
  const before = problems.length;
  const fields: Open = { ...known };

  // What else stands before the data groups is the caller's to read.
  const head = bySeq.get('');
  const isPlaced = (segment: Segment): boolean => segment.tag === 'DTM' || head!.patternsFor(segment).length > 0;
  if (head) readSection(vorgang, head, vorgang.head.filter(isPlaced), [fields], context);
  for (const { seq, segments } of groups) {
    const section = bySeq.get(component(seq, 0) || '?');
    if (!section) unmapped(context, seq, `${quote(seq.text)} has no place in a ${pid}`);
    else if (!section.each) readSection(vorgang, section, segments, [fields], context);
    else {
      const item = readSection(vorgang, section, segments, [], context);
      if (item === undefined) continue;
      const items = (fields[section.each] ??= []) as Value[];
      if (hasRoom(items, seq, context)) items.push(item);
    }
  }
  const party = form.party && vorgang.party('VY', `its ${form.party}`);
  if (party) fields[form.party!] = party;

  if (hasError(problems.slice(before))) return undefined;
  const missing = form.requires.filter((field) => fields[field] === undefined);
  for (const field of missing) vorgang.lacks(`${placeOf(form, field)}, which gives its ${field}`);
  return missing.length === 0 && isWellFormed(vorgang, form, fields) ? fields : undefined;
}

/** Where a field stands, for messages: `CCI+Z19`. */
export function placeOf({ sections }: Form, field: string): string {
  for (const { seq, each, dates, places = [] } of sections) {
    if (each === field) return `SEQ+${seq}`;
    if (dates?.[field]) return `DTM+${dates[field]}`;
    const place = places.find((template) => new RegExp(`\\{${field}[.}]`).test(template));
    if (place) return place.replace(/[+:]*(\{| >).*/, '');
  }
  return field;
}

function readSection(
  vorgang: Vorgang,
  section: SectionLayout,
  segments: readonly Segment[],
  slots: Slots,
  context: ReadContext,
): Value | undefined {
  const others = segments.filter(({ tag }) => tag !== 'DTM');
  readGroup(section, others, slots, context);
  for (const [field, qualifier] of Object.entries(section.dates ?? {})) {
    const dtm = segments.find((segment) => segment.tag === 'DTM' && component(segment, 0) === qualifier);
    const instant = dtm && vorgang.dayOf(dtm);
    if (instant !== undefined && !isOpenEnd(instant)) ((slots[0] ??= {}) as Open)[field] = instant;
  }
  return slots[0];
}

/** Each field is judged by itself, since the caller may add others. */
function isWellFormed({ problems, segments }: Vorgang, { type }: Form, fields: RecordValue): boolean {
  const before = problems.length;
  for (const name in fields) {
    for (const { code, message, severity } of checkValue(type.fields[name]!.type, fields[name], name).problems) {
      if (severity === 'ERROR') problems.push(error(code, message, segments[0].position));
    }
  }
  return problems.length === before;
}
