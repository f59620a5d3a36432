// What the gateway sees of a file. It reads EDIFACT by itself, so that no fault of the product's reader can hide another.
import { maloId } from '../support/messages/index.js';
import { dayOf, type Day } from './calendar.js';

export interface Vorgang {
  sender: string;
  recipient: string;
  /** For an APERAK or a CONTRL, its type and the code of its BGM. */
  pid: string;
  kategorie: string;
  vorgangsnummer: string;
  /** The number of the Vorgang that it answers or withdraws. */
  refersTo?: string;
  /** The MaLo that it is about, or whose MeLo it is about. */
  malo?: string;
  /** Its start, or else its end. */
  date?: Day;
  end?: Day;
  sent: number;
  /** All that it says, without its own number. */
  content: string;
}

export interface File {
  name: string;
  bytes: Buffer;
  recipient: string;
  vorgaenge: Vorgang[];
  /** When its first copy was put into the recipient's inbox. */
  arrived?: number;
  /** The gateway has kept it until its Frist had passed, to make a party silent. */
  silenced?: boolean;
}

const instantOf = (digits: string): number => Date.parse(digits.replace(/(....)(..)(..)(..)(..)/, '$1-$2-$3T$4:$5Z'));

export function readFile(name: string, bytes: Buffer): File {
  const [type, , sender, recipient] = name.split('_') as [string, string, string, string];
  const messages = bytes.toString('latin1').split(/(?<!\?)'UNH\+/);
  const vorgaenge = messages.slice(1).flatMap((message) => {
    const [header, ...parts] = message.replace(/'UNT\+.*/, '').split(/(?<!\?)'IDE\+24\+/) as [string, ...string[]];
    const [, kategorie = '', number = name] = /'BGM\+(\w+)\+([^'+]+)/.exec(header) ?? [];
    const common = { sender, recipient, kategorie, sent: instantOf(/'DTM\+137:(\d{12})/.exec(header)?.[1] ?? '') };
    if (type !== 'UTILMD') {
      const refersTo = /'RFF\+TN:([^']+)/.exec(header)?.[1];
      return { ...common, pid: `${type} ${kategorie}`, vorgangsnummer: number, refersTo, content: refersTo ?? header };
    }
    return parts.map((part): Vorgang => {
      const [vorgangsnummer] = part.split("'", 1) as [string];
      const [date, end] = [/'DTM\+9[23]:(\d{12})/, /'DTM\+93:(\d{12})/].map((dtm) => dtm.exec(part)?.[1]);
      const melo = /'LOC\+Z17\+DE\d+DEMO(\d+)/.exec(part)?.[1];
      return {
        ...common,
        pid: /'RFF\+Z13:(\d+)/.exec(part)![1]!,
        vorgangsnummer,
        refersTo: /'RFF\+(?:TN|ACW):([^']+)/.exec(part)?.[1],
        malo: /'LOC\+Z16\+(\d+)/.exec(part)?.[1] ?? (melo && maloId(Number(melo))),
        date: date ? dayOf(instantOf(date)) : undefined,
        end: end ? dayOf(instantOf(end)) : undefined,
        content: part.slice(vorgangsnummer.length),
      };
    });
  });
  return { name, bytes, recipient, vorgaenge };
}
