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
