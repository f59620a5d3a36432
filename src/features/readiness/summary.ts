import { SHORT_NAMES } from '../../katalog/market.js';
import { formatInstant } from '../../domain/time.js';
import type { Gap, Readiness, Remark } from './readiness.js';

/** A gap of few objects is mended one by one, so its line names them. */
const MAX_NAMED = 5;

/** A readiness as a route gives it. */
export interface ReadinessJson extends Omit<Readiness, 'at' | 'laterVersions'> {
  at: string;
  laterVersions: (Omit<Readiness['laterVersions'][number], 'at'> & { at: string })[];
}

export function readinessJson(readiness: Readiness): ReadinessJson {
  const laterVersions = readiness.laterVersions.map((later) => ({ ...later, at: formatInstant(later.at) }));
  return { ...readiness, at: formatInstant(readiness.at), laterVersions };
}

/** A readiness as lines of text for a person. They hold stored values, and so need escaping for a terminal. */
export function summaryOf({ sender, at, version, objects, gaps, remarks, laterVersions }: ReadinessJson): string[] {
  const from = `from ${at.slice(0, 10)}`;
  if (objects === 0 && gaps.length === 0)
    return [`${sender} has no role at any object ${from}, and so nothing to send.`];
  return [
    `Readiness of ${sender} ${from}, in ${version}: ${counted(gaps.length, 'gap')} among ${counted(objects, 'object')}.`,
    ...gaps.flatMap(linesOf),
    ...(remarks.length > 0 ? ['Also worth a look:', ...remarks.map(lineOf)] : []),
    ...laterVersions.flatMap((later) => [
      `From ${later.at.slice(0, 10)}, ${later.version} adds ${counted(later.gaps.length, 'gap')}:`,
      ...later.gaps.flatMap(linesOf),
    ]),
  ];
}

function linesOf(gap: Gap): string[] {
  const { stammdatum, code, label, message, lokationIds, columns, ofOtherParty, verantwortlich } = gap;
  const isPlain = code === 'MISSING_MUSS' && message.includes(` ${stammdatum},`);
  const isOwnColumn = columns.length === 1 && columns[0] === stammdatum;
  return [
    `  ${objectsOf(gap)}: ${stammdatum} (${label.de}) ${code === 'MISSING_MUSS' ? 'is missing' : `is ${code}`} for ${gap.pruefidentifikatoren.join(', ')}`,
    ...(isPlain && gap.count <= MAX_NAMED ? [`      ${lokationIds.join(', ')}`] : []),
    ...(isPlain ? [] : [`      ${lokationIds[0]}: ${message}`]),
    ...(ofOtherParty ? [`      Only the ${verantwortlich} can give it.`] : []),
    ...(ofOtherParty || isOwnColumn || columns.length === 0 ? [] : [`      Columns: ${columns.join(', ')}`]),
  ];
}

function lineOf(remark: Remark): string {
  const { code, message, lokationIds, ofOtherParty, verantwortlich } = remark;
  const whose = ofOtherParty ? ` Only the ${verantwortlich} can mend it.` : '';
  return `  ${objectsOf(remark)}: ${code}, such as ${lokationIds[0]}. ${message}${whose}`;
}

function objectsOf({ objekttyp, count }: Remark): string {
  return counted(count, SHORT_NAMES[objekttyp], objekttyp === 'TRANCHE' ? 'Tranchen' : undefined);
}

function counted(count: number, one: string, many = `${one}s`): string {
  return count === 0 ? `no ${one}` : `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}
