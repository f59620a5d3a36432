import { quote } from '../../edifact/problem.js';
import { BUENDELROLLEN, type Buendelrolle } from '../../katalog/buendelrollen.js';
import { BUENDELSTRUKTUREN, type Standardstruktur } from '../../katalog/buendelstrukturen.js';
import { Unreadable } from './problem.js';
import { spellingKey } from './columns.js';

/** The columns that place a row's objects in a standard structure, each with its other headings. */
export const BUNDLE_HEADINGS = {
  struktur: ['Bündelstruktur', 'Lokationsbündelstruktur', 'Standardstruktur', 'Strukturcode'],
  rolle: ['Bündelrolle', 'Rolle im Bündel', 'Rolle in der Struktur'],
  buendel: [
    'Bündel-ID',
    'Bündelnummer',
    'Bündel-Nr.',
    'Anschluss',
    'Anschlussnummer',
    'Anschluss-Nr.',
    'Anschlussobjekt',
  ],
  vorgelagert: ['vorgelagerte Lokation', 'hinter'],
} as const;

export type BundleColumn = keyof typeof BUNDLE_HEADINGS;

const EVERYDAY_ROLES: Partial<Record<Buendelrolle, readonly string[]>> = {
  VERBRAUCH: ['Haushalt', 'Bezug', 'Wohnung'],
  ERZEUGUNG: ['Einspeisung', 'PV', 'PV-Anlage', 'Photovoltaik'],
  WAERMEPUMPE: ['WP'],
  HAUPTMESSUNG: ['Hauptzähler', 'Netzübergabe'],
  UNTERMESSUNG: ['Unterzähler'],
  ERZEUGUNGSMESSUNG: ['Erzeugungszähler'],
  KASKADENMESSUNG: ['Kaskadenzähler', 'Differenzmessung'],
};

const STRUKTUREN = new Map(
  BUENDELSTRUKTUREN.flatMap((standard) => {
    const { struktur, code, name, label } = standard;
    return [struktur, code, name, label.de, label.en].map((text) => [spellingKey(text), standard]);
  }),
);

const ROLLEN = new Map(
  (Object.keys(BUENDELROLLEN) as Buendelrolle[]).flatMap((rolle) => {
    const { de, en } = BUENDELROLLEN[rolle].label;
    return [rolle, de, en, ...(EVERYDAY_ROLES[rolle] ?? [])].map((text) => [spellingKey(text), rolle]);
  }),
);

/** Reads a structure by its plain name, a label, or its title or code in the Codeliste. */
export function readStruktur(text: string): Standardstruktur {
  const standard = STRUKTUREN.get(spellingKey(text));
  if (standard) return standard;
  const names = BUENDELSTRUKTUREN.map(({ struktur }) => struktur).join(', ');
  throw new Unreadable('BUENDEL_UNKNOWN_STRUCTURE', `${quote(text)} is none of the structures ${names}.`);
}

/** A text that is no role stays as it is, since only its structure can tell which roles there are. */
export function readRolle(text: string): string {
  return ROLLEN.get(spellingKey(text)) ?? text;
}
