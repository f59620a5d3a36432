import type { Nested } from '../../domain/nest.js';
import type { Said, ShownStatement, ShownZuordnung } from '../../formats/utilmd/read/what-it-says.js';
import { describePeriod, withoutMidnight } from '../common/describe.js';
import { indented } from '../common/output.js';

const WIDTH = 100;
const VERBS = { start: 'starts on', end: 'ends on', cancel: 'does not start on' };

/** What a Vorgang says, as lines for a person. */
export function describeSaid({ statements, zuordnungen, partin }: Said & { partin?: object }): string[] {
  // The round trip drops the fields that are unset.
  if (partin) return describeFields(JSON.parse(JSON.stringify(partin)) as object);
  return [...zuordnungen.map(describeZuordnung), ...statements.flatMap(describeStatement)];
}

function describeZuordnung({ lokationId, effect, rolle, party, date, until, firm }: ShownZuordnung): string {
  const step = `${rolle} ${party} ${VERBS[effect]} ${withoutMidnight(date)}`;
  return `${lokationId}: ${step}${until ? `, until ${withoutMidnight(until)}` : ''}${firm ? '' : ', if confirmed'}`;
}

function describeStatement({ lokationId, zeitscheiben }: ShownStatement): string[] {
  return zeitscheiben.flatMap(({ from, until, values }) => {
    const period = `${lokationId} ${describePeriod({ from, until })}`;
    if (!values) return [`${period}: keine Daten`];
    const cleared = Object.keys(values).filter((name) => values[name] === null);
    const lines = [...describeFields(values), ...(cleared.length > 0 ? [`empty: ${cleared.join(', ')}`] : [])];
    return [period, ...lines.map(indented)];
  });
}

function describeFields(fields: object): string[] {
  return (Object.entries(fields) as [string, Nested][]).flatMap(([name, value]) =>
    value === null ? [] : describeField(`${name}:`, value),
  );
}

/** A field as one line where it fits, and otherwise part by part. */
function describeField(label: string, value: Nested): string[] {
  const line = `${label} ${inline(value)}`;
  if (line.length <= WIDTH || value === null || typeof value !== 'object') return [line];
  const parts = Array.isArray(value) ? value.flatMap((item) => describeField('-', item)) : describeFields(value);
  return [label, ...parts.map(indented)];
}

function inline(value: Nested): string {
  if (value === null || typeof value !== 'object') return withoutMidnight(String(value));
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  const parts = Object.entries(value).filter(([, part]) => part !== null);
  return `{${parts.map(([name, part]) => `${name}: ${inline(part)}`).join(', ')}}`;
}
