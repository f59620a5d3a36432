import {
  GraphQLNonNull,
  GraphQLString,
  type GraphQLInputType,
  type GraphQLScalarType,
  type GraphQLSchema,
} from 'graphql';
import { fitsMalo, PRODUKTE, type Produktart, type ProduktName } from '../../katalog/produkte.js';
import type { ProduktpaketInput } from '../hub/gql.js';
import { inputOf, type DraftErrors } from '../push/draft.js';
import { t } from '../text/language.js';
import { unitOf } from '../text/produkte.js';

export interface ProduktDraft {
  name: ProduktName | '';
  eigenschaft: string;
  wert: string;
}

export interface PaketDraft {
  /** Empty for the Anmeldung's own. */
  bilanzkreis: string;
  vollumfaenglich: boolean;
  produkte: readonly ProduktDraft[];
}

export const MAX_PAKETE = 5;

export const produktOf = (name: ProduktDraft['name']): ProduktDraft => ({ name, eigenschaft: '', wert: '' });

/** A Produktpaket with the products that this kind of Lokation needs. */
export function firstPaket(art: string | undefined): PaketDraft {
  const needs: Record<string, ProduktName> = {
    ERZEUGEND: 'VERAEUSSERUNGSFORM',
    TRANCHE: 'VERAEUSSERUNGSFORM',
    RUHEND: 'RUHENDE_MARKTLOKATION',
  };
  const name = needs[art ?? ''];
  return { bilanzkreis: '', vollumfaenglich: true, produkte: name ? [produktOf(name)] : [] };
}

export function produkteFor(generates: boolean): ProduktName[] {
  return (Object.keys(PRODUKTE) as ProduktName[]).filter((name) => name !== 'BILANZKREIS' && fitsMalo(name, generates));
}

export function eigenschaftenOf({ name }: ProduktDraft): string[] {
  return name ? Object.values((PRODUKTE[name] as Produktart).eigenschaften ?? {}) : [];
}

/** The label of a product's number, where it takes one. */
export function wertLabelOf(produkt: ProduktDraft): string | undefined {
  const unit = unitOf(produkt.name, produkt.eigenschaft);
  return unit && { '%': t('Anteil in %', 'Share in %'), kWh: t('Menge in kWh', 'Amount in kWh') }[unit];
}

export function wertType(schema: GraphQLSchema): GraphQLInputType {
  return new GraphQLNonNull(schema.getType('Decimal') as GraphQLScalarType);
}

export function readPakete(
  schema: GraphQLSchema,
  pakete: readonly PaketDraft[],
  faults: DraftErrors,
): ProduktpaketInput[] {
  const text = new GraphQLNonNull(GraphQLString);
  return pakete.map(({ bilanzkreis, vollumfaenglich, produkte }, index) => ({
    bilanzkreis: bilanzkreis.trim() || undefined,
    vollumfaenglich,
    produkte: produkte.map((produkt, place) => {
      const read = (part: keyof ProduktDraft, type: GraphQLInputType): never =>
        inputOf(type, produkt[part], `produktpakete[${index}].produkte[${place}].${part}`, faults) as never;
      return {
        name: read('name', text),
        eigenschaft: eigenschaftenOf(produkt).length > 0 ? read('eigenschaft', text) : undefined,
        wert: wertLabelOf(produkt) ? read('wert', wertType(schema)) : undefined,
      };
    }),
  }));
}
