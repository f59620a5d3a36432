import { Alert, Button } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { SearchX } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { graphql } from '../hub/client.js';
import { gql } from '../hub/gql.js';
import { lokationIdIn } from '../parts/ids.js';
import { LokationField, useLokationId } from '../parts/lokation-field.js';
import { Loaded, Loading } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { t } from '../text/language.js';

/** A field that narrows a list to one Lokation, through the page's parameter `id`. */
export function LokationFilter(): ReactNode {
  const [{ id = '' }, set] = useParameters();
  const [draft, setDraft] = useState<string>();
  function take(text = draft): void {
    setDraft(undefined);
    if (text !== undefined) set({ id: text });
  }
  return (
    <form onSubmit={(event) => event.preventDefault()} onInvalidCapture={() => take()}>
      <LokationField
        allowUnknown
        w={240}
        placeholder={t('ID, Adresse oder Kunde', 'ID, address or customer')}
        aria-label={t('Nur diese Lokation', 'Only this Lokation')}
        value={draft ?? id}
        onChange={(text) => (text === '' || lokationIdIn(text) ? take(text) : setDraft(text))}
        onBlur={() => take()}
      />
    </form>
  );
}

const NAMED = gql(
  `query NamedInJournal($id: ID!) { vorgaenge(filter: { lokationId: $id }, first: 1) { nodes { status } } }`,
);

/** Draws a list for the Lokation of `LokationFilter`, or an error where nothing could match: an empty list would read as all clear. */
export function Filtered({ children }: { children(lokationId: string | undefined): ReactNode }): ReactNode {
  const [{ id: text = '' }] = useParameters();
  const { id, hit, fault } = useLokationId(text, { allowUnknown: true });
  // A request may be about an object that the reader does not hold.
  const named = useQuery({
    queryKey: ['lokation', id, 'named'],
    queryFn: async () => (await graphql(NAMED, { id: id! })).vorgaenge.nodes.length > 0,
    enabled: id !== undefined && !hit,
  });
  if (!text.trim() || hit) return children(id);
  if (fault) return <NoMatch text={text}>{fault}</NoMatch>;
  if (!id) return <Loading />;
  const unknown = t(
    'Der Hub kennt diese ID nicht, oder Sie haben dort weder eine Rolle noch einen Vorgang.',
    'The hub does not know this ID, or you have neither a role nor a Vorgang there.',
  );
  return (
    <Loaded query={named}>{(isNamed) => (isNamed ? children(id) : <NoMatch text={text}>{unknown}</NoMatch>)}</Loaded>
  );
}

function NoMatch({ text, children }: { text: string; children: string }): ReactNode {
  const [, set] = useParameters();
  return (
    <Alert
      color="red"
      icon={<SearchX />}
      title={t(`Zu „${text}“ wurde nichts geprüft`, `Nothing was examined for "${text}"`)}
    >
      {children}
      <Button display="block" mt="xs" size="xs" variant="default" onClick={() => set({ id: null })}>
        {t('Filter entfernen', 'Remove the filter')}
      </Button>
    </Alert>
  );
}
