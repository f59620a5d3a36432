import { t } from '../text/language.js';

export interface Sample {
  lokationId: string;
  netzbetreiber: string;
  today: string;
  /** Whether the examples are for the operator, who must name a sender in a push. */
  operator: boolean;
}

/** The three main operations, one to a tab, on an object that the reader has. */
export function examples({ lokationId, netzbetreiber, today, operator }: Sample): string[] {
  return [
    `# ${t('Strg+Enter führt die Abfrage aus.', 'Ctrl+Enter runs the query.')}
query Stichtag {
  marktlokation(
    id: "${lokationId}"
    at: "${today}"
  ) {
    validFrom
    validUntil
    lieferant { id }
    bilanzkreis
    veranschlagteJahresmenge { wert einheit }
    messlokationen {
      lokationId
      zaehler { geraetenummer }
    }
  }
}
`,
    `# ${t('Erst ohne dryRun wird gespeichert.', 'It is stored only without dryRun.')}
mutation Push {
  pushStammdatenaenderung(
    dryRun: true
    input: {
      vorgangsnummer: "GRAPHIQL-${Date.now()}"
      lokationId: "${lokationId}"${operator ? `\n      sender: "${netzbetreiber}"` : ''}
      zeitscheiben: [{
        from: "${today}"
        marktlokation: {
          veranschlagteJahresmenge: {
            wert: "4200", einheit: KWH
          }
        }
      }]
    }
  ) {
    status
    problems { code message }
    changes {
      differences { stammdatum before after }
    }
  }
}
`,
    `# ${t('Läuft auch in anderen Tabs weiter.', 'It goes on while you use other tabs.')}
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
