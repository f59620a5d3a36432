// The questions and the meanings of codes that several trees have.
import type { Words } from './declaration.js';

export const ASK = {
  consumption: ['Geht es um Verbrauch, nicht um Erzeugung?', 'Is it about consumption, not generation?'],
  inTime: ['Kam die Meldung früh genug?', 'Did the request come early enough?'],
  monthAhead: ['Kam die Meldung einen Monat im Voraus?', 'Did the request come a month ahead?'],
  onFirst: ['Fällt der Termin auf einen Monatsersten?', 'Is the date the first of a month?'],
  takesPart: [
    'Ist die MaLo zum Beginn aktiv, also weder stillgelegt noch im Modell 2?',
    'Is the MaLo active at the start, so neither shut down nor in Modell 2?',
  ],
  paket: [
    'Lässt sich ein Produktpaket erfüllen, samt Zuordnungsermächtigung?',
    'Can a Produktpaket be met, with its Zuordnungsermächtigung?',
  ],
  quarterHours: [
    'Kann jeder Zähler der MaLo Viertelstunden messen?',
    'Can each meter of the MaLo measure quarter-hours?',
  ],
  leavesKundenanlage: ['Soll die MaLo ihre Kundenanlage verlassen?', 'Is the MaLo to leave its Kundenanlage?'],
  rests: ['Ruht die MaLo in einer Kundenanlage?', 'Does the MaLo rest in a Kundenanlage?'],
  otherFault: ['Spricht sonst etwas dagegen?', 'Does anything else speak against it?'],
} as const satisfies Record<string, Words>;

export const MEANS = {
  late: ['Die Meldung kam zu spät.', 'The request came too late.'],
  notOnFirst: ['Der Termin ist kein Monatserster.', 'The date is not the first of a month.'],
  takesNoPart: ['Die MaLo ist stillgelegt oder im Modell 2.', 'The MaLo is shut down or in Modell 2.'],
  noPaket: ['Kein Produktpaket lässt sich erfüllen.', 'No Produktpaket can be met.'],
  noQuarterHours: ['Nicht jeder Zähler kann Viertelstunden messen.', 'Not every meter can measure quarter-hours.'],
  doesNotRest: ['Die MaLo ruht in keiner Kundenanlage.', 'The MaLo rests in no Kundenanlage.'],
  bound: ['Der Kunde ist noch vertraglich gebunden.', 'The customer is still bound by contract.'],
  otherFault: [
    'Ein anderer Grund, den der Text der Antwort nennt.',
    'Another reason, which the text of the answer gives.',
  ],
} as const satisfies Record<string, Words>;
