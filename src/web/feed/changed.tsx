import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { BUENDEL } from '../hub/catalogue.js';
import { graphql } from '../hub/client.js';
import { gql, type DeltaFragment } from '../hub/gql.js';
import { Deltas } from '../parts/deltas.js';
import { OnRequest } from '../parts/on-request.js';
import { Loaded } from '../parts/states.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import type { FeedEvent } from './use-feed.js';

// The subscription runs for the whole session, and so leaves the values out.
const DELTAS = gql(`query FeedDeltas($after: Cursor, $objekttyp: Objekttyp!) {
  events(after: $after, objekttypen: [$objekttyp], first: 1) {
    cursor hasMore nodes { cursor ... on StammdatenEvent { deltas { ...Delta } } }
  }
}`);

/** How many Stammdaten an event's row names. A new object changes dozens at once. */
const NAMED = 4;

/** The Stammdaten that an event has changed, with their old and new values. Those of a large change are on request. */
export function Changed({ event, isCalm }: { event: FeedEvent; isCalm: boolean }): ReactNode {
  const { stammdaten } = event;
  const isSmall = stammdaten.length <= NAMED && !stammdaten.includes(BUENDEL);
  return (
    <>
      {stammdaten.slice(0, NAMED).map(labelOf).join(', ')}
      {stammdaten.length > NAMED && ` +${stammdaten.length - NAMED}`}
      <OnRequest label={t('Alte und neue Werte', 'Old and new values')} opened={isCalm && isSmall}>
        <Values {...event} />
      </OnRequest>
    </>
  );
}

function Values(event: FeedEvent): ReactNode {
  const query = useQuery({
    queryKey: ['lokation', event.lokationId, 'event', event.cursor],
    queryFn: () => deltasOf(event),
  });
  return (
    <Loaded query={query}>
      {(deltas) =>
        deltas.length > 0 ? (
          <Deltas deltas={deltas} objekttyp={event.objekttyp} />
        ) : (
          t('Kein Wert, den Sie lesen dürfen.', 'No value that you may read.')
        )
      }
    </Loaded>
  );
}

/** The subscription skips the events about Anfragen, so some of those may stand between `after` and the event. */
async function deltasOf({ after, cursor, objekttyp }: FeedEvent): Promise<DeltaFragment[]> {
  for (;;) {
    const { events } = await graphql(DELTAS, { after, objekttyp });
    const [next] = events.nodes;
    if (next && 'deltas' in next) return next.cursor === cursor ? next.deltas : [];
    if (!events.hasMore) return [];
    after = events.cursor;
  }
}
