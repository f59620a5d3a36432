import type { Malo } from './components.js';
import { shape, type Bo4e } from './shape.js';

type Name = NonNullable<Malo['kundeDesLieferanten']>;

const regionNames = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });
/** Regions that have a name in Unicode, but are no country of today's ISO 3166. */
const NO_COUNTRY = /A[CN]|BU|C[PQS]|D[DGY]|E[AUZ]|FX|HV|IC|NH|QO|RH|SU|T[AP]|U[KN]|VD|X[AB]|Y[DU]|Z[RZ]/;
/** A post office box. UTILMD has the word in place of the street, and the number in place of the house number. */
const POSTFACH = /^(?:Postfach|Postf\.|PF\.?) ?(\d[\d ]*)$/i;
/** The titles that BO4E's enum says in full. */
const PLAIN_TITEL = /^(?:Prof\.?|Dr\.?|Prof\.? ?Dr\.?)$/i;

export function adresse(anschrift: Malo['anschrift'], coErgaenzung?: string): Bo4e | undefined {
  if (!anschrift) return undefined;
  const { strasse, hausnummer, ortsteil, postleitzahl, ort, land, zusatz } = anschrift;
  const postfach = POSTFACH.exec([strasse, hausnummer].filter(Boolean).join(' '))?.[1];
  const place = postfach ? { postfach } : { strasse, hausnummer };
  const address = shape('ADRESSE', { ...place, ortsteil, postleitzahl, ort, adresszusatz: zusatz, coErgaenzung });
  const isCountry = land !== undefined && /^[A-Z]{2}$/.test(land) && regionNames.of(land) && !NO_COUNTRY.test(land);
  // BO4E reads a missing landescode as DE, so an unknown country is null.
  return { ...address, landescode: isCountry ? land : null };
}

export function kunde(name: Name | undefined, kontakt: Malo['korrespondenzanschriftKundeDesLieferanten']): unknown {
  if (!name) return undefined;
  const kontaktweg = (kontaktart: string, kontaktwert?: string): Bo4e[] =>
    kontaktwert ? [shape('KONTAKTWEG', { kontaktart, kontaktwert })] : [];
  // Post to another person's address would not arrive without that person's name.
  const addressee = kontakt?.name && nameLine(kontakt.name);
  return shape('GESCHAEFTSPARTNER', {
    geschaeftspartnerrollen: ['KUNDE'],
    organisationsname: name.firma,
    titel: titelOf(name),
    individuelleAnrede: PLAIN_TITEL.test(name.titel ?? '') ? undefined : name.titel,
    vorname: name.vorname,
    nachname: name.nachname,
    adresse: adresse(kontakt?.anschrift, addressee && addressee !== nameLine(name) ? addressee : undefined),
    kontaktwege: [...kontaktweg('TELEFON', kontakt?.telefon), ...kontaktweg('E_MAIL', kontakt?.email)],
  });
}

function titelOf({ titel = '' }: Name): string | undefined {
  const degrees = [/\bProf(?:essor(?:in)?)?\b/i.test(titel) && 'PROF', /\b(?:Dr|Doktor(?:in)?)\b/i.test(titel) && 'DR'];
  return degrees.filter(Boolean).join('_') || undefined;
}

function nameLine({ firma, vorname, nachname }: Name): string {
  return [firma, vorname, nachname].filter(Boolean).join(' ');
}
