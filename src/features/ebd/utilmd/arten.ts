import { LOC } from '../../../formats/utilmd/vorgang.js';

/** What a request is about. `code` is the Ergänzung to its Transaktionsgrund. */
export const ARTEN = {
  VERBRAUCHEND: { code: 'ZW4', loc: LOC.malo, description: 'A consuming MaLo.' },
  ERZEUGEND: { code: 'ZW3', loc: LOC.malo, description: 'A generating MaLo.' },
  TRANCHE: { code: 'ZW5', loc: LOC.tranche, description: 'A Tranche that exists.' },
  RUHEND: { code: 'ZAP', loc: LOC.ruhend, description: 'A MaLo that rests in a Kundenanlage, or is to.' },
} as const;

export type Art = keyof typeof ARTEN;
