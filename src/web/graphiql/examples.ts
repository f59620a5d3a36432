import { t } from '../text/language.js';

export interface Sample {
  lokationId: string;
  netzbetreiber: string;
  today: string;
  /** Only the operator names a sender. */
  operator: boolean;
}

/** The three main operations, one to a tab, on an object that the reader has. */
export function examples({ lokationId, netzbetreiber, today, operator }: Sample): string[] {
  return [
    `# ${t('Eine Marktlokation an einem Stichtag. Strg+Enter führt aus.', 'A Marktlokation on a Stichtag. Ctrl+Enter runs it.')}
query Stichtag {
  marktlokation(id: "${lokationId}", at: "${today}") {
    validFrom
    validUntil
    lieferant { id }
    bilanzkreis
    veranschlagteJahresmenge { wert einheit }
    messlokationen { lokationId zaehler { geraetenummer } }
  }
}
`,
    `# ${t('Eine Änderung des NB. Erst ohne dryRun wird sie gespeichert.', 'A change by the NB. It is stored only without dryRun.')}
mutation Push {
  pushStammdatenaenderung(
    dryRun: true
    input: {
      vorgangsnummer: "GRAPHIQL-${Date.now()}"
      lokationId: "${lokationId}"${operator ? `\n      sender: "${netzbetreiber}"` : ''}
      zeitscheiben: [{
        from: "${today}"
        marktlokation: { veranschlagteJahresmenge: { wert: "4200", einheit: KWH } }
      }]
    }
  ) {
    status
    problems { code message }
    changes { differences { stammdatum before after } }
  }
}
`,
    `# ${t('Wartet auf Änderungen. Senden Sie eine aus einem zweiten Fenster.', 'Waits for changes. Send one from a second window.')}
subscription Feed {
  stammdatenChanged {
    cursor
    lokationId
    from
    stammdaten
  }
}
`,
  ];
}
