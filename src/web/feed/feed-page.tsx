import { Badge, Button, Paper, Table } from '@mantine/core';
import { Pause, Play, Radio } from 'lucide-react';
import { use, useState, type ReactNode } from 'react';
import { LokationLink, ObjekttypBadge } from '../parts/links.js';
import { Page } from '../parts/page.js';
import { Empty } from '../parts/states.js';
import { formatBound, formatDateTime, isoDate } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { FeedContext } from './feed-context.js';
import { FEED_LENGTH, type FeedEvent } from './use-feed.js';

/** How many Stammdaten an event's row names. A new object changes dozens at once. */
const NAMED = 4;

export function FeedPage(): ReactNode {
  const feed = use(FeedContext);
  const [paused, setPaused] = useState<readonly FeedEvent[]>();
  const events = paused ?? feed.events;
  const [color, state] = {
    connecting: ['gray', t('Verbindet …', 'Connecting …')],
    live: ['teal', t('Verbunden', 'Connected')],
    interrupted: ['red', t('Unterbrochen, verbindet neu …', 'Interrupted, reconnecting …')],
  }[feed.state];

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
                {events.map(({ cursor, recordedAt, lokationId, objekttyp, from, stammdaten }) => (
                  <Table.Tr key={cursor}>
                    <Table.Td className="id">{formatDateTime(Date.parse(recordedAt))}</Table.Td>
                    <Table.Td w={1} pr={0}>
                      <ObjekttypBadge objekttyp={objekttyp} />
                    </Table.Td>
                    <Table.Td>
                      <LokationLink id={lokationId} parameters={{ at: isoDate(Date.parse(from)) }} />
                    </Table.Td>
                    <Table.Td className="id">{formatBound(Date.parse(from))}</Table.Td>
                    <Table.Td title={stammdaten.map(labelOf).join(', ')}>
                      {stammdaten.slice(0, NAMED).map(labelOf).join(', ')}
                      {stammdaten.length > NAMED && ` +${stammdaten.length - NAMED}`}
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
