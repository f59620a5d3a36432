import { consuming, fields, has, is, like, MAY, may, mayIf, mussIf, not, type Rules } from './rule.js';

/** Customers and addresses. */
export const PERSONEN: Rules = {
  haushaltskunde: { when: consuming },
  umlagenverringerung: { when: consuming },
  'Umlagenverringerung.gruende': { when: is('voraussetzung', 'ERFUELLT') },
  kundeDesLieferanten: { when: consuming },
  kundennummer: mayIf(consuming),
  korrespondenzanschriftKundeDesLieferanten: { when: consuming },
  kundeDesNetzbetreibers: mayIf(consuming),
  korrespondenzanschriftKundeDesNetzbetreibers: mayIf(consuming),
  anschlussnehmer: mayIf(consuming),
  hausverwalter: mayIf(consuming),
  ...fields(['Name'], {
    ...may('vorname', 'titel', 'firma', 'zusatz1', 'zusatz2'),
    nachname: mussIf(not(has('firma'))),
  }),
  'Kontakt.telefon': { ...MAY, ...like(/^\+\d+$/, 'a + and digits only') },
  'Kontakt.email': { ...MAY, ...like(/^(?=.*@).*\./, 'an address with @ and a dot') },
  ...fields(['Anschrift', 'Postanschrift'], may('hausnummer', 'ortsteil', 'zusatz')),
  'Anschrift.strasse': mussIf(not(has('zusatz'))),
  'Postanschrift.postleitzahl': mussIf(is('land', 'DE')),
};
