import { Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Inbox } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../hub/client.js';
import { gql, type AnfrageQuery } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { LokationLink } from '../parts/links.js';
import { Partner } from '../parts/partner.js';
import { SideDrawer } from '../parts/side-drawer.js';
import { Empty, Loaded } from '../parts/states.js';
import { Facts } from '../parts/value.js';
import { WithSubject } from '../push/subject-page.js';
import { t } from '../text/language.js';
import { AnfrageStatus } from './anfrage-list.js';
import { Erwartungen } from './erwartungen.js';
import { CLEARING, VorgangLink } from './list.js';
import { SettleForm } from './settle-form.js';

const ANFRAGE = gql(`query Anfrage($id: ID!) { anfrage(id: $id) {
  ...Anfrage codes erwartungen { ...Erwartung }
  settledBy { dataFollows codes { code ebd text } }
} }`);

type FullAnfrage = NonNullable<AnfrageQuery['anfrage']>;

export function AnfrageDrawer({ id, onClose }: { id: string | undefined; onClose(): void }): ReactNode {
  const query = useQuery({
    queryKey: [CLEARING, 'anfrage', id],
    enabled: id !== undefined,
    queryFn: async () => (await graphql(ANFRAGE, { id: id! })).anfrage,
  });
  return (
    <SideDrawer opened={id !== undefined} onClose={onClose} title="Anfrage" size={780}>
      {id !== undefined && (
        <Loaded query={query}>
          {(anfrage) =>
            anfrage ? (
              <AnfrageDetails key={id} anfrage={anfrage} />
            ) : (
              <Empty icon={Inbox} title={t('Sie haben keine solche Anfrage', 'You have no such Anfrage')} />
            )
          }
        </Loaded>
      )}
    </SideDrawer>
  );
}

function AnfrageDetails({ anfrage }: { anfrage: FullAnfrage }): ReactNode {
  const { viewer } = useHub();
  const { status, erwartungen, settledBy, verantwortlicher } = anfrage;
  const settles =
    status === 'OPEN' && viewer.can('PUSH') && (viewer.operator || viewer.marktpartnerId === verantwortlicher.id);
  const outcome = settledBy?.codes.map(({ code, ebd, text }) =>
    [code, ebd && `(${ebd})`, text].filter(Boolean).join(' '),
  );
  return (
    <Stack>
      <Facts
        facts={[
          ['Status', <AnfrageStatus key="status" status={status} />],
          ['Lokation', <LokationLink key="lokation" id={anfrage.lokationId} />],
          ['Berechtigter', <Partner key="b" id={anfrage.berechtigter.id} />],
          ['Verantwortlicher', <Partner key="v" id={verantwortlicher.id} />],
          ['Vorgang', <VorgangLink key="vorgang" vorgang={anfrage.vorgang} />],
          [t('Antwortcodes', 'Answer codes'), anfrage.codes.join(', ')],
          [t('Ergebnis', 'Outcome'), outcome?.join('; ')],
          [
            t('Weiter', 'Next'),
            settledBy?.dataFollows && t('Eine Stammdatenänderung folgt.', 'A Stammdatenänderung follows.'),
          ],
        ]}
      />
      <Erwartungen erwartungen={erwartungen} />
      {erwartungen.length === 0 && (
        <Text size="sm" c="dimmed">
          {t('Sie nennt keinen anderen Wert.', 'It names no other value.')}
        </Text>
      )}
      {settles && (
        <WithSubject id={anfrage.lokationId}>
          {(subject) => <SettleForm anfrage={anfrage} subject={subject} />}
        </WithSubject>
      )}
    </Stack>
  );
}
