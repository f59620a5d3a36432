import 'graphiql/style.css';
import './graphiql.css';
import type { Fetcher, Storage } from '@graphiql/toolkit';
import { Paper, useComputedColorScheme } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { GraphiQL } from 'graphiql';
import { getOperationAST } from 'graphql';
import { useCallback, type ReactNode } from 'react';
import { graphql, GRAPHQL_URL, send } from '../hub/client.js';
import { gql } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { session } from '../hub/session.js';
import { Page } from '../parts/page.js';
import { Loaded } from '../parts/states.js';
import { isoDate } from '../text/format.js';
import { t } from '../text/language.js';
import { examples } from './examples.js';
import { SubscriptionPanel, useSubscription } from './subscription.js';

const SAMPLE = gql(`query Sample { marktlokationen(first: 1) { nodes { lokationId netzbetreiber { id } } } }`);

export default function GraphiqlPage(): ReactNode {
  const { schema, viewer } = useHub();
  const theme = useComputedColorScheme();
  const subscription = useSubscription();
  const { start } = subscription;
  const fetcher = useCallback<Fetcher>(
    async ({ query, variables, operationName }, { documentAST, headers } = {}) => {
      if (documentAST && getOperationAST(documentAST, operationName)?.operation === 'subscription') {
        start({ query, variables, operationName });
        return { data: { info: t('Die Ereignisse stehen unter dem Editor.', 'The events are below the editor.') } };
      }
      const body = JSON.stringify({ query, variables, operationName });
      const request = { method: 'POST', headers: { 'content-type': 'application/json', ...headers }, body };
      return (await send(GRAPHQL_URL, request, session.get()!)).json();
    },
    [start],
  );
  // GraphiQL's tabs live in the reader's query cache, so that they outlast a visit to another page but not the session.
  const query = useQuery({
    queryKey: ['graphiql'],
    staleTime: 'static',
    gcTime: Infinity,
    queryFn: async () => {
      const answer = await graphql(SAMPLE);
      const [first] = answer.marktlokationen.nodes;
      const queries = examples({
        lokationId: first?.lokationId ?? '41373559241',
        netzbetreiber: first?.netzbetreiber?.id ?? '9900000000011',
        today: isoDate(Date.now()),
        operator: viewer.operator,
      });
      return { tabs: queries.map((query) => ({ query })), storage: memoryStorage() };
    },
  });
  return (
    <Page title="GraphiQL" lead={t('Die ganze API, mit Ihrem Token.', 'The whole API, with your token.')}>
      <Loaded query={query}>
        {({ tabs, storage }) => (
          <div className="graphiql-frame">
            <Paper>
              <GraphiQL
                fetcher={fetcher}
                schema={schema}
                defaultTabs={tabs}
                storage={storage}
                forcedTheme={theme}
                showPersistHeadersSettings={false}
              />
            </Paper>
            <SubscriptionPanel subscription={subscription} />
          </div>
        )}
      </Loaded>
    </Page>
  );
}

/** Queries can hold names and addresses, so none is left in the browser's storage. */
function memoryStorage(): Storage {
  const items = new Map<string, string>();
  return {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => void items.set(key, value),
    removeItem: (key) => void items.delete(key),
    clear: () => items.clear(),
    get length() {
      return items.size;
    },
  };
}
