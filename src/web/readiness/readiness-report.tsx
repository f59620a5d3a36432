import { Alert, Paper, Stack, Table, Title } from '@mantine/core';
import { CircleCheck, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Gap, Readiness } from '../hub/use-readiness.js';
import { Partner } from '../parts/partner.js';
import { formatCount, formatDate } from '../text/format.js';
import { t } from '../text/language.js';
import type { Trial } from './gap-objects.js';
import { GapRow } from './gap-row.js';

export function ReadinessReport({ readiness }: { readiness: Readiness }): ReactNode {
  const { sender, at, gaps, remarks, laterVersions } = readiness;
  return (
    <Stack gap="sm">
      <Verdict {...readiness} />
      <Gaps title={t('Lücken', 'Gaps')} gaps={gaps} trial={{ sender, at }} />
      {laterVersions.map(({ version, at: start, gaps: further }) => {
        const day = formatDate(Date.parse(start));
        const title = t(
          `Weitere Lücken ab ${day}, mit Formatversion ${version}`,
          `Further gaps from ${day}, with format version ${version}`,
        );
        return <Gaps key={version} title={title} gaps={further} trial={{ sender, at: start, version }} />;
      })}
      <Gaps
        title={t('Auffällig, hält aber keine Nachricht auf', 'Worth a look, but holds no message back')}
        gaps={remarks}
        trial={{ sender, at }}
      />
    </Stack>
  );
}

function Verdict({ sender, at, version, objects, gaps, laterVersions }: Readiness): ReactNode {
  const [day, count] = [formatDate(Date.parse(at)), formatCount(objects)];
  const isReady = objects > 0 && gaps.length === 0;
  const found = gaps.length === 1 ? t('1 Lücke', '1 gap') : t(`${gaps.length} Lücken`, `${gaps.length} gaps`);
  const title = isReady ? t('Keine Lücke', 'No gap') : gaps.length > 0 ? found : t('Keine Lokation', 'No Lokation');
  return (
    <Alert
      role="status"
      color={isReady ? 'teal' : 'orange'}
      icon={isReady ? <CircleCheck /> : <TriangleAlert />}
      title={title}
    >
      <Partner id={sender} />{' '}
      {objects === 0 && gaps.length === 0
        ? t(`hat ab ${day} an keiner Lokation eine Rolle.`, `has no role at any Lokation from ${day}.`)
        : t(
            `· Lokationen: ${count} · Nachrichten ab ${day} in Formatversion ${version}.`,
            `· Lokationen: ${count} · Messages from ${day} in format version ${version}.`,
          )}{' '}
      {gaps.length > 0 && t('Eine geschlossene Lücke kann weitere öffnen.', 'Closing a gap can open others.')}
      {isReady &&
        laterVersions.length === 0 &&
        t('Keine bekannte spätere Version verlangt mehr.', 'No known later version asks for more.')}
    </Alert>
  );
}

function Gaps({ title, gaps, trial }: { title: string; gaps: readonly Gap[]; trial: Trial }): ReactNode {
  if (gaps.length === 0) return null;
  return (
    <Paper>
      <Title order={2} size="h6" px="md" pt="sm">
        {title}
      </Title>
      <Table layout="fixed" aria-label={title}>
        <Table.Thead>
          <Table.Tr>
            <Table.Th>Stammdatum</Table.Th>
            <Table.Th w="24%">Lokationen</Table.Th>
            <Table.Th w="32%">{t('Beheben', 'Mend')}</Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {gaps.map((gap) => (
            <GapRow key={`${gap.objekttyp} ${gap.stammdatum} ${gap.code}`} gap={gap} trial={trial} />
          ))}
        </Table.Tbody>
      </Table>
    </Paper>
  );
}
