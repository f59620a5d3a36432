import { Badge, Button, Paper, Table } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { Pause, Play, Radio } from 'lucide-react';
import { use, useState, type ReactNode } from 'react';
import { LokationLink, ObjekttypBadge } from '../parts/links.js';
import { Page } from '../parts/page.js';
import { Resource } from '../parts/resource.js';
import { Empty } from '../parts/states.js';
import { formatBound, formatDateTime, isoDate } from '../text/format.js';
import { t } from '../text/language.js';
import { Changed } from './changed.js';
import { FeedContext } from './feed-context.js';
import { FEED_LENGTH, type FeedEvent } from './use-feed.js';

/** The newest events, which show their values unasked once the feed has been calm for a moment. A load brings thousands. */
const SHOWN = 20;
const CALM_MS = 500;

export function FeedPage(): ReactNode {
  const feed = use(FeedContext);
  const [paused, setPaused] = useState<readonly FeedEvent[]>();
  const events = paused ?? feed.events;
  const calm = useDebouncedValue(events, CALM_MS)[0].slice(0, SHOWN);
  const [color, state] = {
    connecting: ['gray', t('Verbindet …', 'Connecting …')],
    live: ['teal', t('Verbunden', 'Connected')],
    interrupted: ['red', t('Unterbrochen, verbindet neu …', 'Interrupted, reconnecting …')],
    paused: ['orange', t('Angehalten', 'Paused')],
  }[paused ? 'paused' : feed.state];

  return (
    <Page
      title={t('Live-Feed', 'Live feed')}
      lead={t(
        `Die letzten ${FEED_LENGTH} Änderungen, seit Sie die Konsole geöffnet haben.`,
        `The last ${FEED_LENGTH} changes since you opened the console.`,
      )}
      actions={
        <>
          <Badge variant="dot" size="lg" color={color} role="status">
            {state}
          </Badge>
          <Button
            variant="default"
            leftSection={paused ? <Play size={15} /> : <Pause size={15} />}
            onClick={() => setPaused(paused ? undefined : feed.events)}
          >
            {paused ? t('Fortsetzen', 'Resume') : t('Anhalten', 'Pause')}
          </Button>
        </>
      }
    >
      <Paper>
        {events.length === 0 ? (
          <Empty icon={Radio} title={t('Noch keine Änderung', 'No change yet')}>
            {t(
              'Sobald sich etwas ändert, das Sie sehen dürfen, erscheint es hier.',
              'As soon as something changes that you may see, it appears here.',
            )}
          </Empty>
        ) : (
          <Table.ScrollContainer minWidth={700} type="native">
            <Table highlightOnHover>
              <Table.Thead>
                <Table.Tr>
                  <Table.Th>{t('Eingang', 'Recorded')}</Table.Th>
                  <Table.Th colSpan={2}>Lokation</Table.Th>
                  <Table.Th className="id">{t('Gilt ab', 'Valid from')}</Table.Th>
                  <Table.Th>{t('Geändert', 'Changed')}</Table.Th>
                </Table.Tr>
              </Table.Thead>
              <Table.Tbody>
                {events.map((event) => (
                  <Table.Tr key={event.cursor} style={{ verticalAlign: 'top' }}>
                    <Table.Td className="id">{formatDateTime(Date.parse(event.recordedAt))}</Table.Td>
                    <Table.Td w={1} pr={0}>
                      <ObjekttypBadge objekttyp={event.objekttyp} />
                    </Table.Td>
                    <Table.Td>
                      <LokationLink id={event.lokationId} parameters={{ at: isoDate(Date.parse(event.from)) }} />
                      {calm.includes(event) && <Resource id={event.lokationId} />}
                    </Table.Td>
                    <Table.Td className="id">{formatBound(Date.parse(event.from))}</Table.Td>
                    <Table.Td w="55%">
                      <Changed event={event} isCalm={calm.includes(event)} />
                    </Table.Td>
                  </Table.Tr>
                ))}
              </Table.Tbody>
            </Table>
          </Table.ScrollContainer>
        )}
      </Paper>
    </Page>
  );
}
