import { quote } from '../../edifact/problem.js';
import { Unreadable } from './problem.js';

const AS_TEXT = 'Format the column as text, and fill it again from its source';
const MONTH = '(?:Jan|Feb|Mrz|Mär|Mar|Apr|Mai|May|Jun|Jul|Aug|Sep|Okt|Oct|Nov|Dez|Dec)';

interface Damage {
  code: string;
  form: RegExp;
  /** The rest of a sentence that begins with the cell. */
  says: string;
  /** The only fields in which this damage counts. Unset: any. */
  fields?: readonly string[];
}

const DAMAGES: readonly Damage[] = [
  {
    code: 'MANGLED_BY_EXCEL',
    form: /^\d(?:(?:[.,]\d+)?E\+|[.,]\d+E)\d+$/i,
    says: `is a long number that Excel has rounded into scientific notation, and its last digits are lost. ${AS_TEXT}`,
  },
  {
    code: 'MANGLED_BY_EXCEL',
    form: /^(?:#{3,}|#(?:NV|N\/A|(?:WERT|VALUE|BEZUG|REF|ZAHL|NUM|NULL|DIV\/0)!|NAME\?))$/,
    says: 'is an error of Excel, not a value. Mend the cell, or empty it',
  },
  {
    code: 'MANGLED_BY_EXCEL',
    fields: ['postleitzahl'],
    form: /^\d{4}$/,
    says: `has four digits: Excel drops a leading zero. ${AS_TEXT}, or give the land of a foreign address`,
  },
  {
    code: 'MANGLED_BY_EXCEL',
    fields: ['hausnummer'],
    form: new RegExp(`^(?:\\d\\d?[.-] ?${MONTH}|${MONTH}[ -]\\d\\d|\\d\\d\\.\\d\\d\\.\\d{4})$`, 'i'),
    says: `is a date that Excel has made of a number such as 1-3. ${AS_TEXT}`,
  },
  {
    code: 'MANGLED_BY_EXCEL',
    fields: ['postleitzahl', 'hausnummer', 'kundennummer', 'geraetenummer', 'zaehler', 'gateway'],
    form: /^(?:\d+[.,]00?|[1-9]\d{0,2}(?:,\d{3})+(?:\.00?)?|[1-9]\d{0,2}(?:\.\d{3})+,00?)$/,
    says: `is written like an amount, with decimals or thousands, and may have lost leading zeros. ${AS_TEXT}`,
  },
  {
    code: 'WRONG_ENCODING',
    // UTF-8 read as Windows-1252, and the umlauts of DOS and of the old Mac read as that.
    form: /\ufffd|Ã[¤¶¼„–œŸ©]|ï»¿|[a-zA-Z][„”Ÿ§][a-z]|[Ss]traáe/,
    says: 'has garbled letters, as the file mixes encodings or has an unusual one. Mend them, and save it as "CSV UTF-8"',
  },
];

/** What a spreadsheet has destroyed cannot be guessed, so it is refused by name. `field` is the last part of the column's name. */
export function refuseDamage(text: string, field = ''): void {
  for (const damage of DAMAGES) {
    if (damage.fields?.includes(field) === false || !damage.form.test(text)) continue;
    throw new Unreadable(damage.code, `${quote(text)} ${damage.says}.`);
  }
}
