import { Anchor, Stack, Text } from '@mantine/core';
import { useQueryClient } from '@tanstack/react-query';
import { ListChecks } from 'lucide-react';
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { useKept } from '../hub/use-kept.js';
import { useReadiness, type Readiness } from '../hub/use-readiness.js';
import { withParameters } from '../parts/links.js';
import { Partner } from '../parts/partner.js';
import { Failure } from '../parts/states.js';
import { formatCount, formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';
import { Clear, Items, Part, SHOWN } from './part.js';

/** A scan reads the whole portfolio. Beyond this many objects, merely opening the console is no reason for one. */
const MAX_UNASKED = 2000;

export function ReadinessPart({ senders }: { senders: readonly string[] }): ReactNode {
  return (
    <Part title={t('Lücken in der Sendebereitschaft', 'Gaps in readiness')} icon={ListChecks} to="/readiness">
      {senders.map((sender, index) => (
        <Stack key={sender} gap={2}>
          {senders.length > 1 && (
            <Text size="sm" fw={600}>
              <Partner id={sender} />
            </Text>
          )}
          <Scan sender={sender} unasked={index === 0} />
        </Stack>
      ))}
    </Part>
  );
}

function Scan({ sender, unasked }: { sender: string; unasked: boolean }): ReactNode {
  const queries = useQueryClient();
  const [isLarge, setLarge] = useKept(`large portfolio ${sender}`, false);
  const [asked, setAsked] = useState(false);
  const { query, done } = useReadiness(sender, { enabled: unasked && !isLarge });
  const giveUp = useEffectEvent(() => {
    setLarge(true);
    void queries.cancelQueries({ queryKey: ['readiness', sender] });
  });
  useEffect(() => void (done > MAX_UNASKED && !asked && giveUp()), [done, asked]);

  function scan(): void {
    setAsked(true);
    void query.refetch();
  }

  const note = (text: string, action?: string): ReactNode => (
    <Text size="xs" c="dimmed">
      {text}{' '}
      {action && (
        <Anchor component="button" inherit underline="always" onClick={scan}>
          {action}
        </Anchor>
      )}
    </Text>
  );
  if (query.isFetching)
    return note(
      t(`Wird geprüft: ${formatCount(done)} Lokationen …`, `Being checked: ${formatCount(done)} Lokationen …`),
    );
  if (query.error) return <Failure error={query.error} retry={scan} />;
  if (!query.data) return note(t('Noch nicht geprüft.', 'Not checked yet.'), t('Jetzt prüfen', 'Check now'));
  const time = formatDateTime(query.dataUpdatedAt).slice(0, -3);
  return (
    <>
      <Gaps readiness={query.data} />
      {note(t(`Geprüft am ${time}.`, `Checked at ${time}.`), t('Neu prüfen', 'Check again'))}
    </>
  );
}

function Gaps({ readiness: { sender, objects, gaps, laterVersions } }: { readiness: Readiness }): ReactNode {
  const all = [...gaps, ...laterVersions.flatMap((later) => later.gaps)];
  if (objects === 0)
    return (
      <Text size="sm">
        {t('Der Hub hat noch keine Lokation dieses Absenders.', 'The hub has no Lokation of this sender yet.')}
      </Text>
    );
  if (all.length === 0)
    return <Clear>{t('Alle Nachrichten lassen sich schreiben.', 'Every message can be written.')}</Clear>;
  const items = all.map(({ label, count }) => ({
    label: label ? t(label.de, label.en) : t('Sonstige Lücke', 'Another gap'),
    to: withParameters('/readiness', { sender }),
    aside: `${formatCount(count)} ${count === 1 ? 'Lokation' : 'Lokationen'}`,
  }));
  const more = items.length - SHOWN;
  return (
    <>
      <Items items={items} />
      {more > 0 && <Text size="sm">{t(`… und ${more} weitere`, `… and ${more} more`)}</Text>}
    </>
  );
}
