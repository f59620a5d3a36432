import { Anchor, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Stammdatum } from '../hub/catalogue.js';
import { graphql } from '../hub/client.js';
import { gql } from '../hub/gql.js';
import { timesOf, type Moment } from '../hub/moment.js';
import { Partner } from '../parts/partner.js';
import { Loaded } from '../parts/states.js';
import { Facts } from '../parts/value.js';
import { formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';
import { Message } from '../vorgaenge/message.js';
import { findSegments } from './find-segments.js';

// Provenance is asked for the Stichtag itself, since a repeated value gets a new source within one slice.
const PROVENANCE = gql(`query Provenance($id: ID!, $at: Instant, $knownAt: Instant) {
  lokation(id: $id, at: $at, knownAt: $knownAt) {
    provenance {
      stammdatum sender { id } vorgangsnummer pruefidentifikator nachrichtendatum recordedAt vorgang { ...Vorgang }
      changeSet { id name reason submittedBy { label subject } }
    }
  }
}`);

const note = (text: string): ReactNode => (
  <Text size="sm" c="dimmed">
    {text}
  </Text>
);

/** Who stated a Stammdatum for the Stichtag, in which Vorgang, and why. */
export function Source({ stammdatum, moment }: { stammdatum: Stammdatum; moment: Moment }): ReactNode {
  const query = useQuery({
    queryKey: ['lokation', moment.id, 'provenance', moment],
    queryFn: () => graphql(PROVENANCE, { id: moment.id, ...timesOf(moment) }),
  });
  return (
    <Loaded query={query}>
      {({ lokation }) => {
        const source = lokation?.provenance.find((each) => each.stammdatum === stammdatum.path);
        if (!source) return note(t('Der Hub leitet diesen Wert selbst ab.', 'The hub derives this value itself.'));
        const { vorgang, changeSet, nachrichtendatum, recordedAt, vorgangsnummer } = source;
        // Where the reader may see the Vorgang, `Message` gives these.
        const header: [string, ReactNode][] = [
          [t('Absender', 'Sender'), <Partner key="sender" id={source.sender.id} />],
          ['Prüfidentifikator', source.pruefidentifikator],
          ['Nachrichtendatum', nachrichtendatum && formatDateTime(Date.parse(nachrichtendatum))],
        ];
        return (
          <Stack gap="sm">
            <Facts
              facts={[
                ...(vorgang ? [] : header),
                [t('Erfasst von', 'Entered by'), changeSet?.submittedBy?.label ?? changeSet?.submittedBy?.subject],
                [t('Grund', 'Reason'), changeSet?.reason],
                ['Vorgang', vorgangsnummer],
                [t('Eingang', 'Recorded'), recordedAt && formatDateTime(Date.parse(recordedAt))],
              ]}
            />
            {changeSet && (
              <Anchor
                component={Link}
                to={`/change-sets/${encodeURIComponent(changeSet.id)}`}
                size="sm"
                className="breakable"
              >
                {t('Die ganze Änderung ansehen', 'See the whole change')}
                {changeSet.name && `: ${changeSet.name}`}
              </Anchor>
            )}
            {vorgang ? (
              <Message vorgang={vorgang} marked={findSegments(vorgang, stammdatum, moment.id, moment.at)} />
            ) : (
              note(
                t(
                  'Das Original sehen nur sein Absender und sein Empfänger.',
                  'Only its sender and its recipient see the original.',
                ),
              )
            )}
          </Stack>
        );
      }}
    </Loaded>
  );
}
