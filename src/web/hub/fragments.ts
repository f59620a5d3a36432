import { gql } from './gql.js';

// The selections that several pages share. The generator adds a fragment to each operation that spreads it.

gql(`fragment PageInfo on PageInfo { hasNextPage endCursor }`);

gql(`fragment Problem on Problem { code severity message segment }`);

gql(`fragment Receipt on Receipt {
  vorgangsnummer pruefidentifikator lokationIds status problems { ...Problem }
  changes { lokationId objekttyp stammdaten deltas { ...Delta } } deliveries { ...Delivery }
}`);

gql(`fragment Vorgang on Vorgang {
  origin status sender { id } recipient { id } vorgangsnummer pruefidentifikator formatversion nachrichtendatum
  recordedAt retractedAt lokationIds problems { ...Problem } position segments headerSegments push decidable
}`);

gql(`fragment Nutzung on TechnischeRessource {
  nutzung { art verbrauchsarten waermenutzung eMobilitaet erzeugungsart speicherart }
}`);
