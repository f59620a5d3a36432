import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { graphql } from '../hub/client.js';
import { gql } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { useKept } from '../hub/use-kept.js';
import type { Hit } from '../parts/hits.js';
import { useLokationId } from '../parts/lokation-field.js';
import { fillIn, type DraftErrors } from '../push/draft.js';
import { isoDate } from '../text/format.js';
import { t } from '../text/language.js';
import { groupsOf, KUNDE, POST, readFields, type Entries, type Group } from './fields.js';
import type { Kind } from './own-requests.js';
import { firstPaket, readPakete, type PaketDraft } from './pakete.js';

export const SUBJECT = { objekttypen: ['MARKTLOKATION', 'TRANCHE'], allowUnknown: true } as const;

export const INPUT_TYPES: Readonly<Record<Kind, string>> = {
  ANMELDUNG: 'AnmeldungInput',
  ABMELDUNG: 'AbmeldungInput',
  KUENDIGUNG: 'KuendigungInput',
  STORNIERUNG: 'StornierungInput',
};

const GRID = gql(`query GridOf($id: ID!, $at: Instant) {
  lokation(id: $id, at: $at) {
    ... on Marktlokation { netzbetreiber { id } kundenanlage { lokationId } }
    ... on Tranche { marktlokation { netzbetreiber { id } } }
  }
}`);

export interface RequestForm {
  /** What the clerk has entered, over what the hub knows of the Lokation. */
  entries: Entries;
  pakete: readonly PaketDraft[];
  groups: Group[];
  faults: DraftErrors;
  /** Undefined while there are faults. */
  input?: Record<string, unknown>;
  enter(changed: Entries): void;
  setPakete(pakete: readonly PaketDraft[]): void;
  clear(): void;
}

function newNumber(): string {
  const random = crypto.getRandomValues(new Uint32Array(1))[0]!.toString(36).toUpperCase().padStart(7, '0');
  return `${isoDate(Date.now()).replaceAll('-', '')}-${random}`;
}

/** The hub would fill these in as it sends. Naming them has it send what the form and its preview showed. */
function useKnown(kind: Kind, hit: Hit | undefined): Entries {
  const variables = { id: hit?.lokationId ?? '', at: hit?.offDate && hit.at };
  const { data } = useQuery({
    queryKey: ['lokation', variables.id, 'grid', variables.at],
    queryFn: async () => (await graphql(GRID, variables)).lokation,
    enabled: hit !== undefined,
  });
  const malo = data && ('marktlokation' in data ? data.marktlokation : data);
  const rests = kind === 'ABMELDUNG' && data && 'kundenanlage' in data && data.kundenanlage;
  const ofMalo = hit?.energierichtung === 'ERZEUGUNG' ? 'ERZEUGEND' : rests ? 'RUHEND' : 'VERBRAUCHEND';
  const address = Object.entries(hit?.anschrift ?? {}).map(([name, text]) => [`${POST}.${name}`, text ?? '']);
  return {
    art: hit?.objekttyp === 'TRANCHE' ? 'TRANCHE' : ofMalo,
    netzbetreiber: malo && 'netzbetreiber' in malo ? malo.netzbetreiber?.id : undefined,
    [`${POST}.land`]: 'DE',
    ...(Object.fromEntries(address) as Entries),
  };
}

/** The draft of a request. `preset` is what the link to its form has named. */
export function useRequestForm(kind: Kind, preset: Entries): RequestForm {
  const { schema } = useHub();
  const [draft, setDraft] = useKept<{ entries: Entries; pakete?: readonly PaketDraft[] }>(
    `own-request ${kind} ${preset.lokationId ?? preset.withdraws ?? ''}`,
    { entries: {} },
  );
  // The number is kept with the first entry, so that sending again after a lost answer writes no second request.
  const [vorgangsnummer, setNumber] = useState(newNumber);
  const given: Entries = { vorgangsnummer, ...preset, ...draft.entries };
  const subject = useLokationId(given.lokationId, SUBJECT);
  const entries = { ...useKnown(kind, subject.hit), ...given };
  const pakete = draft.pakete ?? [firstPaket(entries.art)];
  const groups = groupsOf(kind, entries);

  const faults: DraftErrors = new Map();
  const input = readFields(
    schema,
    INPUT_TYPES[kind],
    groups.flatMap(({ fields }) => fields),
    entries,
    faults,
  );
  input.sender = entries.sender;
  if (!entries.sender) faults.set('sender', fillIn());
  if (kind === 'STORNIERUNG') input.withdraws = entries.withdraws;
  else input.lokationId = subject.id;
  if (kind !== 'STORNIERUNG' && !entries.lokationId) faults.set('lokationId', fillIn());
  if (kind === 'ANMELDUNG') input.produktpakete = readPakete(schema, pakete, faults);
  const namesCustomer = groups.some(({ fields }) => fields.some(({ path }) => path.startsWith(KUNDE)));
  if (namesCustomer && !entries[`${KUNDE}.nachname`]?.trim() && !entries[`${KUNDE}.firma`]?.trim())
    faults.set(`${KUNDE}.nachname`, t('Bitte Nachname oder Firma.', 'Enter a last name or a firm.'));

  return {
    entries,
    pakete,
    groups,
    faults,
    input: faults.size === 0 && (subject.id || kind === 'STORNIERUNG') ? input : undefined,
    enter: (changed) => setDraft((last) => ({ ...last, entries: { vorgangsnummer, ...last.entries, ...changed } })),
    setPakete: (changed) => setDraft((last) => ({ ...last, pakete: changed })),
    clear() {
      setDraft(undefined);
      setNumber(newNumber());
    },
  };
}
