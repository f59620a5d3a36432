import { AMOUNT, codes, int, optional, record, required, text, type FieldOf } from './declare.js';
import { MAY, type MussRule } from './muss-rule.js';
import type { TextType } from './value-type.js';

export const EINHEIT = codes('Einheit', { KWH: 'KWH', KW: 'KWT', KWH_PRO_KELVIN: 'Z16' });

function menge(einheit: keyof typeof EINHEIT.values) {
  return record('Menge', 'An exact quantity with its unit.', {
    wert: required(['Wert', 'Value'], AMOUNT),
    einheit: required(['Einheit', 'Unit'], { ...EINHEIT, allowed: [einheit] }),
  });
}

export const ARBEIT = menge('KWH');
export const LEISTUNG = menge('KW');

export const SPANNUNGSEBENE = codes('Spannungsebene', {
  HOECHSTSPANNUNG: 'E03',
  HOCHSPANNUNG: 'E04',
  MITTELSPANNUNG: 'E05',
  NIEDERSPANNUNG: 'E06',
});

export const VERTRAGSPARTEI = codes('Vertragspartei', { KUNDE: 'Z10', LIEFERANT: 'Z11' });

export const GERAETENUMMER = text(35);

/** The MIG's two forms of a yearly date: MMDD, or a span of weeks as MMWWMMWW. */
export const TERMIN = record(
  'Termin',
  'A date that comes every year: either a day, or a span of weeks. Week 1 is the 1st to the 7th of the month; week 4 begins on the 22nd.',
  {
    monat: required(['Monat', 'Month'], int(1, 12)),
    tag: optional(['Tag', 'Day'], int(1, 31), MAY),
    woche: optional(['Woche', 'Week'], int(1, 5), MAY),
    bisMonat: optional(['bis Monat', 'To month'], int(1, 12), MAY),
    bisWoche: optional(['bis Woche', 'To week'], int(1, 5), MAY),
  },
  ({ monat, tag, woche, bisMonat, bisWoche }) => {
    const span = [woche, bisMonat, bisWoche].filter((part) => part !== undefined).length;
    if (span !== (tag === undefined ? 3 : 0)) return 'needs either tag, or woche, bisMonat and bisWoche';
    const days = new Date(Date.UTC(2024, Number(monat), 0)).getUTCDate();
    return Number(tag) > days ? `names day ${String(tag)} of a month that has ${days}` : undefined;
  },
);

export function terminPlaces(qualifier: string): string[] {
  return [`DTM+${qualifier}:{monat}{tag}:106`, `DTM+${qualifier}:{monat}{woche}{bisMonat}{bisWoche}:104`];
}

export type ZaehlzeitFields = Record<'zaehlzeitdefinition' | 'zaehlzeitregister', FieldOf<TextType>>;
export const zaehlzeitFields = (definition: MussRule, register = definition): ZaehlzeitFields => ({
  zaehlzeitdefinition: optional(
    ['Zählzeitdefinition', 'Time-of-use definition'],
    text(17),
    definition,
    'The code that the NB or LF gave its Zählzeitdefinition.',
  ),
  zaehlzeitregister: optional(
    ['Zählzeitregister', 'Time-of-use register'],
    text(17),
    register,
    'The code of a register in that definition.',
  ),
});
export const ZAEHLZEIT_PLACES = ['CCI+Z39++{zaehlzeitdefinition}', 'CCI+Z38++{zaehlzeitregister}'];

export const WERTEGRANULARITAET = codes('Wertegranularitaet', {
  JAEHRLICH: 'ZD9',
  HALBJAEHRLICH: 'ZE8',
  QUARTALSWEISE: 'ZE9',
  MONATLICH: 'ZB7',
});
export const WERTEGRANULARITAET_PLACE = 'CCI+++ZE4 > CAV+{wertegranularitaet}';
