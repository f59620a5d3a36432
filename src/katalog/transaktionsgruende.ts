/** The reasons (STS+7) for which a Zuordnung begins, ends or is cancelled, by speaking name. */
export const TRANSAKTIONSGRUENDE = {
  EIN_AUSZUG: { code: 'E01', description: 'A customer moves in or out.' },
  EINZUG_NEUANLAGE: { code: 'E02', description: 'A customer moves into a new installation.' },
  WECHSEL: { code: 'E03', description: 'The customer stays and the market partner changes.' },
  ERSATZBELIEFERUNG: { code: 'E06', description: 'A substitute supply that was agreed beforehand.' },
  KUENDIGUNG_LIEFERANTENRAHMENVERTRAG: { code: 'Z02', description: "The supplier's contract with the NB has ended." },
  STILLLEGUNG: { code: 'Z33', description: 'The location is shut down.' },
  EOG_EIN_AUSZUG: { code: 'Z36', description: 'Ersatz- or Grundversorgung after a move.' },
  EOG_NEUANLAGE: { code: 'Z37', description: 'Ersatz- or Grundversorgung of a new installation.' },
  EOG_VORUEBERGEHENDER_ANSCHLUSS: { code: 'Z39', description: 'Ersatz- or Grundversorgung of a temporary connection.' },
  EOG_BILANZKREISSCHLIESSUNG: {
    code: 'ZC6',
    description: 'Ersatz- or Grundversorgung after a Bilanzkreis was closed.',
  },
  EOG_ERLOESCHEN_ZUORDNUNGSERMAECHTIGUNG: {
    code: 'ZC7',
    description: 'Ersatz- or Grundversorgung after the supplier lost the use of its Bilanzkreis.',
  },
  EOG_KUENDIGUNG_DURCH_LIEFERANT: {
    code: 'ZT6',
    description: 'Ersatz- or Grundversorgung after the supplier gave notice.',
  },
  EOG_KUENDIGUNG_DURCH_KUNDE: {
    code: 'ZT7',
    description: 'Ersatz- or Grundversorgung after the customer or a new supplier gave notice.',
  },
  UEBERGANGSVERSORGUNG: { code: 'ZZD', description: 'A transitional supply.' },
  ENDE_ERSATZVERSORGUNG: { code: 'Z41', description: 'The Ersatzversorgung ends and no supply follows.' },
  KUENDIGUNG_DURCH_LIEFERANT: { code: 'ZT4', description: 'The supplier gave notice.' },
  KUENDIGUNG_DURCH_KUNDE: { code: 'ZT5', description: 'The customer or a new supplier gave notice.' },
  FEHLENDE_ZUORDNUNGSERMAECHTIGUNG: { code: 'ZQ7', description: 'The supplier may not use the Bilanzkreis.' },
  FEHLENDE_ZUORDNUNGSERMAECHTIGUNG_ZEITREIHENTYP: {
    code: 'ZT0',
    description: 'The supplier may not use the Bilanzkreis for the new Zeitreihentyp.',
  },
  BEENDIGUNG_DER_ZUORDNUNG: { code: 'ZC8', description: 'The NB ends the assignment.' },
  RUECKZUORDNUNG: { code: 'ZD9', description: 'A producing location is assigned back.' },
  BEENDIGUNG_NACH_EEG: { code: 'ZG6', description: 'The assignment ends under § 38 EEG 2014.' },
  AUFHEBUNG_NACH_EEG: {
    code: 'ZG5',
    description: 'A future assignment is cancelled under § 38 EEG 2014 or § 21b EEG 2017.',
  },
  AUFHEBUNG_WEGEN_AUSZUG: { code: 'ZG9', description: 'A future assignment is cancelled as the customer moves out.' },
  AUFHEBUNG_WEGEN_FRUEHERER_ANMELDUNG: {
    code: 'ZH0',
    description: 'A future assignment is cancelled as another supplier begins earlier.',
  },
  AUFHEBUNG_WEGEN_STILLLEGUNG: {
    code: 'ZH1',
    description: 'A future assignment is cancelled as the location is shut down.',
  },
  AUFHEBUNG_WEGEN_VERTRAGSAUFHEBUNG: {
    code: 'ZH2',
    description: 'A future assignment is cancelled as its contract was annulled.',
  },
} as const satisfies Record<string, { code: string; description: string }>;

export type Transaktionsgrund = keyof typeof TRANSAKTIONSGRUENDE;

const BY_CODE = new Map<string, Transaktionsgrund>(
  Object.entries(TRANSAKTIONSGRUENDE).map(([name, { code }]) => [code, name as Transaktionsgrund]),
);

export function transaktionsgrundOf(code: string): Transaktionsgrund | undefined {
  return BY_CODE.get(code);
}

const OF_ANY: readonly Transaktionsgrund[] = [
  'KUENDIGUNG_DURCH_KUNDE',
  'KUENDIGUNG_DURCH_LIEFERANT',
  'STILLLEGUNG',
  'AUFHEBUNG_WEGEN_VERTRAGSAUFHEBUNG',
  'AUFHEBUNG_WEGEN_STILLLEGUNG',
];
const OF_CONSUMING: readonly Transaktionsgrund[] = [
  'EIN_AUSZUG',
  ...OF_ANY,
  'AUFHEBUNG_WEGEN_AUSZUG',
  'ENDE_ERSATZVERSORGUNG',
  'UEBERGANGSVERSORGUNG',
];

/** The reasons that a supplier's Abmeldung (55004) may give. */
export function gruendeOfAbmeldung(generates: boolean): readonly Transaktionsgrund[] {
  return generates ? OF_ANY : OF_CONSUMING;
}
