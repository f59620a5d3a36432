import type { Fields } from '../hub/values.js';
import { draftOf, inputOf, isBlank, type Draft, type DraftErrors } from '../push/draft.js';
import { edited } from '../push/edits.js';
import { inputTypeAt, readPeriod, type Read } from '../push/form.js';
import { nextChange, sliceAt, type Subject } from '../push/subject.js';
import { isoDate } from '../text/format.js';
import { t } from '../text/language.js';

export interface Einzug {
  sender: string;
  from: string;
  overwrites: boolean;
  /** The edits of the new customer's name, postal address, telephone and e-mail. */
  edits: Partial<Record<Part, Draft>>;
}

export const PARTS = ['name', 'anschrift', 'telefon', 'email'] as const;
export type Part = (typeof PARTS)[number];

interface Side {
  rolle: string;
  kunde: string;
  kontakt: string;
  /** Further Stammdaten that name whoever lives there, with an address. */
  others: readonly string[];
}

/** Whose customer an object names, and in which Stammdaten. The supplier's customer comes with its Anmeldung. */
export function sideOf({ kind }: Subject): Side {
  return kind.objekttyp === 'MARKTLOKATION'
    ? {
        rolle: 'NB',
        kunde: 'kundeDesNetzbetreibers',
        kontakt: 'korrespondenzanschriftKundeDesNetzbetreibers',
        others: [],
      }
    : {
        rolle: 'MSB',
        kunde: 'kundeDesMessstellenbetreibers',
        kontakt: 'korrespondenzanschriftKundeDesMessstellenbetreibers',
        others: ['ablesekarte'],
      };
}

/** A part of the new customer as the form shows it. Only the object's own address is prefilled, and nothing of the former customer. */
export function shownPart(subject: Subject, { from, edits }: Einzug, part: Part): Draft {
  const prefilled = part === 'anschrift' ? sliceAt(subject, from)?.values.anschrift : undefined;
  return edited(draftOf(inputTypeAt(subject.kind, `${sideOf(subject).kontakt}.${part}`), prefilled), edits[part]);
}

export function readEinzug(form: Einzug, subject: Subject): Read {
  const { id, kind } = subject;
  const { kunde, kontakt, others } = sideOf(subject);
  const faults: DraftErrors = new Map();
  const { from } = readPeriod(form, faults);
  const given: Fields = Object.fromEntries(
    PARTS.map((part) => [
      part,
      inputOf(inputTypeAt(kind, `${kontakt}.${part}`), shownPart(subject, form, part), part, faults) ?? null,
    ]),
  );
  const { name, anschrift } = given;
  if (!(name as Fields | null)?.nachname && !(name as Fields | null)?.firma) {
    faults.set('name.nachname', t('Bitte einen Nachnamen oder eine Firma.', 'Give a surname or a firm.'));
  }
  if (isBlank(shownPart(subject, form, 'anschrift'))) {
    faults.set('anschrift.strasse', t('Wohin geht die Post?', 'Where does the post go?'));
  }
  // Only the next customer ends this one's data. Any other later change, such as a forwarding address, is the former customer's.
  const next = form.overwrites ? undefined : nextChange(subject, kunde, from);
  const values = {
    [kunde]: name,
    [kontakt]: given,
    ...Object.fromEntries(others.map((path) => [path, { name, anschrift }])),
  };
  const zeitscheibe = { from, until: next ? isoDate(next.from) : null, [kind.field]: values };
  return { pushes: [{ lokationId: id, sender: form.sender, mustExist: true, zeitscheiben: [zeitscheibe] }], faults };
}
