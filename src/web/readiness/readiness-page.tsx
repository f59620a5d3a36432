import { Button, Group, Text } from '@mantine/core';
import { ListChecks, RefreshCw } from 'lucide-react';
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { Working } from '../change-sets/stage.js';
import { useHub } from '../hub/hub-context.js';
import { useReadiness } from '../hub/use-readiness.js';
import { DateFilter } from '../parts/date-filter.js';
import { marktpartnerError } from '../parts/marktpartner.js';
import { Page } from '../parts/page.js';
import { PartnerField } from '../parts/partner.js';
import { Empty, Failure } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { formatCount, formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';
import { ReadinessReport } from './readiness-report.js';

/** A scan of this many objects takes a few seconds, so the page makes a new one on each visit. */
const QUICKLY_SCANNED = 10_000;

export function ReadinessPage(): ReactNode {
  const { viewer } = useHub();
  const [parameters, set] = useParameters();
  const [isCleared, setCleared] = useState(false);
  const sender = parameters.sender ?? (isCleared ? '' : (viewer.marktpartnerId ?? viewer.senders[0] ?? ''));
  return (
    <Page
      title={t('Sendebereitschaft', 'Readiness')}
      lead={t(
        'Welche Angaben fehlen, damit der Hub jede Nachricht eines Absenders schreiben kann.',
        'What is missing before the hub can write every message of a sender.',
      )}
    >
      <Group align="flex-start">
        {viewer.operator && (
          <PartnerField
            label={t('Absender', 'Sender')}
            w={260}
            value={sender}
            onChange={(text) => {
              setCleared(text === '');
              set({ sender: text });
            }}
          />
        )}
        <DateFilter
          label={t('Für Nachrichten ab', 'For messages from')}
          placeholder={t('morgen', 'tomorrow')}
          clearable
          w={180}
          value={parameters.at ?? ''}
          onChange={(at) => set({ at })}
        />
      </Group>
      {marktpartnerError(sender) ? (
        <Empty icon={ListChecks} title={t('Wählen Sie einen Absender', 'Choose a sender')}>
          {sender && marktpartnerError(sender)}
        </Empty>
      ) : (
        <Scan key={`${sender} ${parameters.at}`} sender={sender} at={parameters.at} />
      )}
    </Page>
  );
}

function Scan({ sender, at }: { sender: string; at?: string }): ReactNode {
  const { query, done } = useReadiness(sender, { at });
  const renew = useEffectEvent(() => query.data && query.data.objects <= QUICKLY_SCANNED && query.refetch());
  useEffect(() => void renew(), []);
  if (query.isFetching) {
    const count = formatCount(done);
    return <Working label={t(`${count} Lokationen geprüft`, `${count} Lokationen checked`)} />;
  }
  if (query.error) return <Failure error={query.error} retry={query.refetch} />;
  if (!query.data) return null;
  const time = formatDateTime(query.dataUpdatedAt);
  return (
    <>
      <Group gap="xs">
        <Text size="sm" c="dimmed">
          {t(`Geprüft am ${time}. Spätere Änderungen fehlen hier.`, `Checked at ${time}. Later changes are not in it.`)}
        </Text>
        <Button
          size="compact-sm"
          variant="subtle"
          leftSection={<RefreshCw size={14} />}
          onClick={() => query.refetch()}
        >
          {t('Neu prüfen', 'Check again')}
        </Button>
      </Group>
      <ReadinessReport readiness={query.data} />
    </>
  );
}
