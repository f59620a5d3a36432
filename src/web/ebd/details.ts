import { formatInstant, germanDay, HOUR, parseInstant } from '../../domain/time.js';
import { atGermanHour } from '../../domain/werktage.js';
import type { AnswerDetailsInput } from '../hub/gql.js';
import { marktpartnerError } from '../parts/marktpartner.js';
import { noDate, parseDate, parseDecimal } from '../text/format.js';
import { t } from '../text/language.js';

export type Detail = keyof AnswerDetailsInput;

/** The details of an answer as they stand in its form. */
export type DetailsDraft = Readonly<Partial<Record<Detail, string>>>;

export function detailLabels(): Record<Detail, string> {
  return {
    remark: t('Begründung', 'Explanation'),
    produktpaket: t('Zu bestätigendes Produktpaket', 'Produktpaket to confirm'),
    marktlokation: 'Marktlokation',
    tranche: t('ID der neuen Tranche', 'ID of the new Tranche'),
    date: t('Termin', 'Date'),
    contractEnd: t('Dem Kunden bestätigtes Vertragsende', 'End confirmed to the customer'),
    netzbetreiber: t('Neuer Netzbetreiber', 'New grid operator'),
    vorjahresverbrauch: t('Vorjahresverbrauch in kWh', "Last year's consumption in kWh"),
    kuendigungsfrist: 'Kündigungsfrist',
    bilanzkreis: 'Bilanzkreis',
    versorgungsart: 'Versorgungsart',
    receivedAt: t('Eingang beim Gateway', 'Arrival at the gateway'),
    keepBillingData: t('Jahresmenge und Netznutzung übernehmen', 'Keep the Jahresmenge and the Netznutzung'),
    sendAbmeldung: t('Zugleich beim Netzbetreiber abmelden', 'Send the Abmeldung to the NB with it'),
  };
}

export function detailLabel(field: string): string {
  return detailLabels()[field as Detail];
}

/** A date with an optional German time of day, as an Instant. */
function parseTime(text: string): string | null {
  const [, day = text, hours, minutes] = /^(.*?),? +([01]?\d|2[0-3]):([0-5]\d)$/.exec(text) ?? [];
  const date = parseDate(day);
  if (!date || !hours) return date;
  const midnight = parseInstant(date)!;
  // The clocks change between 02:00 and 03:00.
  const hour = Number(hours) < 3 ? midnight + Number(hours) * HOUR : atGermanHour(germanDay(midnight), Number(hours));
  return formatInstant(hour + Number(minutes) * 60_000);
}

function read(field: Detail, text: string): { value: unknown } | { fault: string } {
  const or = (value: unknown, fault: string) => (value === null ? { fault } : { value });
  switch (field) {
    case 'keepBillingData':
    case 'sendAbmeldung':
      return { value: text === 'true' };
    case 'date':
    case 'contractEnd':
      return or(parseDate(text), noDate(text));
    case 'receivedAt':
      return or(parseTime(text), t('Bitte eine Zeit wie 01.07.2026 09:30.', 'Enter a time such as 2026-07-01 09:30.'));
    case 'vorjahresverbrauch': {
      const kwh = parseDecimal(text) ?? '';
      return or(/^\d{1,9}$/.test(kwh) ? Number(kwh) : null, t('Bitte ganze kWh.', 'Enter whole kWh.'));
    }
    case 'kuendigungsfrist':
      return or(
        /^\d{1,2}[A-Z]{2}$/.test(text) ? text.padStart(4, '0') : null,
        t('Bitte eine Zahl bis 99.', 'Enter a number up to 99.'),
      );
    case 'netzbetreiber':
      return marktpartnerError(text) ? { fault: marktpartnerError(text)! } : { value: text };
    default:
      return { value: text };
  }
}

/** The details that a draft spells, and the fault of each field that spells none. */
export function readDetails(draft: DetailsDraft): { details: AnswerDetailsInput; faults: DetailsDraft } {
  const [details, faults]: [Record<string, unknown>, Record<string, string>] = [{}, {}];
  for (const [field, text] of Object.entries(draft)) {
    if (!text.trim()) continue;
    const outcome = read(field as Detail, text.trim());
    if ('fault' in outcome) faults[field] = outcome.fault;
    else details[field] = outcome.value;
  }
  return { details, faults };
}
