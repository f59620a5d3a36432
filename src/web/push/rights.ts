import { ZUORDNUNG_PATHS, type Stammdatum } from '../hub/catalogue.js';
import type { Viewer } from '../hub/hub-context.js';
import type { Slice } from '../hub/types.js';
import { t } from '../text/language.js';
import type { DraftErrors } from './draft.js';
import { choicesOf } from './form.js';
import { sliceAt, startOf, type Subject } from './subject.js';

/** The roles that the reader has on a day. Before an object's first day, only its NB can make it begin earlier. */
function funktionenOn(subject: Subject, date: string): readonly string[] {
  const of = (slice: Slice | undefined): string[] => (slice?.values.funktionen ?? []) as string[];
  const [first] = subject.slices;
  if (!first) return ['NB'];
  // While a date is being typed, the form keeps all that the reader may set at any time.
  if (Number.isNaN(startOf(date))) return subject.slices.flatMap(of);
  return startOf(date) < first.from ? of(first).filter((one) => one === 'NB') : of(sliceAt(subject, date));
}

function holds(viewer: Viewer, funktionen: readonly string[], roles: Stammdatum['verantwortlich']): boolean {
  return roles.some(
    ({ funktion, rolle }) => viewer.operator || (funktionen.includes(funktion) && viewer.rolle === rolle),
  );
}

function pathsWhere(subject: Subject, fits: (stammdatum: Stammdatum) => boolean): string[] {
  const { kind } = subject;
  return choicesOf(kind).filter((path) => fits(kind.stammdaten.find((one) => one.path === path)!));
}

/** The Stammdaten for which the token speaks as the Verantwortlicher on a day. */
export function settable(viewer: Viewer, subject: Subject, date: string): string[] {
  const funktionen = funktionenOn(subject, date);
  return pathsWhere(subject, ({ verantwortlich }) => holds(viewer, funktionen, verantwortlich));
}

/** The Stammdaten that another party sends the token's by UTILMD on a day, and for which it can so raise an Anfrage. */
export function askable(viewer: Viewer, subject: Subject, date: string): string[] {
  const funktionen = funktionenOn(subject, date);
  const byUtilmd = ({ berechtigt }: Stammdatum): Stammdatum['berechtigt'] =>
    berechtigt.filter(({ pruefidentifikatoren }) => pruefidentifikatoren.length > 0);
  return subject.slices.length > 0 ? pathsWhere(subject, (one) => holds(viewer, funktionen, byUtilmd(one))) : [];
}

/** The MP-ID of the party that has a role at the object on a day, or '' where the object does not say. */
export function holderOf(subject: Subject, rolle: string, date: string): string {
  const slice = sliceAt(subject, date) ?? subject.slices[0];
  return (slice?.values[ZUORDNUNG_PATHS[rolle] ?? ''] as { id: string } | null | undefined)?.id ?? '';
}

/** In whose name the token speaks in a role: the operator for its holder, and a party of that role for itself. */
export function senderAs(viewer: Viewer, subject: Subject, rolle: string, date: string): string {
  if (viewer.operator) return holderOf(subject, rolle, date);
  return viewer.rolle === rolle ? viewer.marktpartnerId! : '';
}

export function actsAs(viewer: Viewer, rolle: string): boolean {
  return viewer.can('PUSH') && (viewer.operator || viewer.rolle === rolle);
}

/** Marks the date of a short form whose sender does not have its role at the object on that day. */
export function checkRole(
  subject: Subject,
  rolle: string,
  form: { from: string; sender: string },
  faults: DraftErrors,
): void {
  const { from, sender } = form;
  if (faults.has('from') || (sliceAt(subject, from) && sender && holderOf(subject, rolle, from) === sender)) return;
  faults.set(
    'from',
    sender
      ? t(`An diesem Tag sind Sie hier nicht der ${rolle}.`, `You are not the ${rolle} here on this day.`)
      : t(`An diesem Tag gibt es hier keinen ${rolle}.`, `There is no ${rolle} here on this day.`),
  );
}
