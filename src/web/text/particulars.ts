import { formatBound } from './format.js';
import { t } from './language.js';
import { labelOf, namesAt } from './names.js';

// The hub words a problem in English, and keeps it so in the journal. But it always writes an input path first, a value
// in quotation marks, and IDs, dates and Stammdaten in one form, so these can be lifted out of a message of any age.

/** One thing that a message names. Those of the kind `partner` are MP-IDs. */
export interface Particular {
  label: string;
  values: string[];
  kind?: 'partner';
}

const PATH = String.raw`[a-z]\w*(?:\[\d+\]|\.\w+)*`;
const LEADING_PATH = new RegExp(`^(${PATH})(?=:? )`);
const QUOTED = /"(?:\\.|[^"\\])*"/g;
const INSTANT = String.raw`\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-]\d\d:\d\d))?`;
const TIMES = new RegExp(`from (${INSTANT}) (?:on|until (${INSTANT}))|(${INSTANT})`, 'g');
const ROLES = '((?:NB|LF|MSB|UENB|BKV|BIKO)(?: or [A-Z]+)*)';
/** What follows these words is an example, and no particular of the case. */
const EXAMPLE = /(?:such as|as in|Write (?:it|a date) (?:as|like)) .*?(?=, but|\. |$)/g;
const MAX_VALUES = 10;

/** The path of the input that a message is about, such as `zeitscheiben[0].marktlokation.anschrift.ort`. */
export function inputPathOf(message: string): string | undefined {
  return LEADING_PATH.exec(message)?.[1] ?? /\bdetails\.\w+/.exec(message)?.[0];
}

/** The labels of the inputs that are no Stammdaten. */
function inputLabels(): Readonly<Record<string, string>> {
  return {
    lokationId: 'Lokation',
    sender: t('Absender', 'Sender'),
    recipient: t('Empfänger', 'Recipient'),
    from: t('Beginn', 'Start'),
    until: t('Ende', 'End'),
    date: t('Termin', 'Date'),
    at: 'Stichtag',
    knownAt: t('Wissensstand', 'As known at'),
    reason: t('Begründung', 'Reason'),
    reference: t('Referenz', 'Reference'),
    expiresAt: t('Ablauf', 'Expiry'),
    withdraws: t('Stornierter Vorgang', 'Withdrawn Vorgang'),
    grund: 'Transaktionsgrund',
    endGrund: t('Grund des Endes', 'Reason for the end'),
    vorgangsnummer: 'Vorgangsnummer',
    nachrichtendatum: 'Nachrichtendatum',
    produktpakete: 'Produktpaket',
  };
}

/** What a clerk calls the input at a path. Undefined where it is nothing that a form shows. */
export function labelOfInput(path: string): string | undefined {
  const parts = path.replace(/^.*zeitscheiben\[\d+\]\.\w+\./, '').split('.');
  const names = parts.map((part) => part.replace(/\[.*/, ''));
  if (names[0] === 'details') return labelOf(names.at(-1)!);
  for (let start = 0; start < names.length; start++) {
    for (let end = names.length; end > start; end--) {
      const found = names.slice(start, end).join('.');
      if (!namesAt(found)) continue;
      const item = /\[(\d+)\]/.exec(parts.slice(start).join('.'))?.[1];
      return labelOf(found) + (item ? ` (${t('Eintrag', 'item')} ${Number(item) + 1})` : '');
    }
  }
  return names.map((name) => inputLabels()[name]).findLast(Boolean);
}

/** The Stammdaten that a message names by their paths. */
export function stammdatenIn(message: string): string[] {
  const words = message.replace(QUOTED, '').match(new RegExp(`(?<![\\w.äöü-])${PATH}`, 'g')) ?? [];
  return words.map((word) => word.replace(/\[\d+\]/g, '')).filter(namesAt);
}

/** A list of names, dates or numbers from a message, as a German clerk writes them. */
export function inGerman(text: string): string {
  return text.replace(new RegExp(`(${INSTANT})| or |[A-Za-z][\\w.]*\\w`, 'g'), (word, instant?: string) =>
    instant ? dateOf(instant) : word === ' or ' ? ' oder ' : labelOf(word),
  );
}

function dateOf(instant: string): string {
  return instant.length === 10 ? instant.split('-').reverse().join('.') : formatBound(Date.parse(instant));
}

/** The values, objects, dates, parties and roles that a message names, under German labels. */
export function particularsOf(message: string): Particular[] {
  const said = message.replace(EXAMPLE, '');
  const unquoted = said.replace(QUOTED, '""');
  const all = (pattern: RegExp | string, text = unquoted): string[] =>
    [...text.matchAll(new RegExp(pattern, 'g'))].map(([whole, caught]) => caught ?? whole);
  // Later sentences give advice, and quote the names of options.
  const finding = /^(?:"(?:\\.|[^"\\])*"|[^"])*?(?:[.?] |$)/.exec(said)?.[0] ?? said;
  const quoted = all(QUOTED, finding).map((text) => `„${text.slice(1, -1).replace(/\\(["\\])/g, '$1')}“`);
  const times = [...unquoted.matchAll(TIMES)].map(([, from, until, single]) =>
    single ? dateOf(single) : until ? `${dateOf(from!)} → ${dateOf(until)}` : `ab ${dateOf(from!)}`,
  );
  const found: Particular[] = [
    { label: 'Stammdatum', values: stammdatenIn(said).map(labelOf) },
    { label: 'Angabe', values: [...quoted, ...all(/but is (-?[\d.]*\d)/), ...all(/\b\d\d[A-Z][A-Z\d-]{13}/)] },
    { label: 'OBIS', values: all(/\b\d-\d+:\d+\.\d+\.\d+/) },
    { label: 'Lokation', values: all(/\b(?:[\dA-E][\dA-Z]{9}\d|DE\d{11}[\dA-Z]{20})\b/) },
    { label: 'Datum', values: times },
    // The codes of the Codelisten have 13 digits too, and begin with 9991 or 9992.
    { label: 'Marktpartner', values: all(/\b(?!999[12])\d{13}\b/), kind: 'partner' },
    { label: 'Code', values: all(/\b999[12]\d{9}\b/) },
    {
      label: 'Zuständige Rolle',
      values: all(`(?:responsible role (?:for \\S+ )?is|in the role) ${ROLES}`).map(inGerman),
    },
    { label: 'Vorgang', values: all(/Vorgang ([A-Z\d][\w/-]*\d\w*)/) },
    { label: 'PID', values: all(/(?<!Vorgang |limit of |[Rr]ows? )\b(?:55[0-6]|210)\d\d\b/) },
    { label: 'Segment', values: all(/\b[A-Z]{3}\++[A-Z\d]+/) },
    {
      label: 'Siehe Zeile',
      values: all(/\b(?:[Rr]ows?|[Ll]ine) (\d+(?: and \d+)?)/).map((rows) => rows.replace(' and', ',')),
    },
    { label: 'Grenze', values: all(/limit of (\d+(?: bytes| s\b)?)/).map((limit) => limit.replace('bytes', 'Bytes')) },
    { label: 'Bedingung des AHB', values: all(/\[\d+\] ([A-ZÄÖÜ].+?\.)(?= \[\d+\] [A-ZÄÖÜ]| APERAK| Push|$)/, said) },
  ];
  return found.flatMap(({ values, ...rest }) => {
    const distinct = [...new Set(values)];
    const shown = distinct.length > MAX_VALUES ? [...distinct.slice(0, MAX_VALUES), '…'] : distinct;
    return shown.length > 0 ? { ...rest, values: shown } : [];
  });
}

/** The earliest day that some messages name, as 2026-07-01. */
export function firstDayIn(messages: readonly string[]): string | undefined {
  return messages
    .join(' ')
    .match(/\d{4}-\d\d-\d\d/g)
    ?.sort()[0];
}
