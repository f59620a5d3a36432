import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { describeEnd, DueBadge } from '../parts/due.js';
import { OnRequest } from '../parts/on-request.js';
import { Partner } from '../parts/partner.js';
import { Facts } from '../parts/value.js';
import { t } from '../text/language.js';
import { describePid } from '../text/pids.js';
import { describeProdukt } from '../text/produkte.js';
import { factsIn, parse } from '../vorgaenge/meaning.js';
import { Message } from '../vorgaenge/message.js';
import type { Entscheidung, Produktpaket } from './entscheidung.js';
import { Section } from './section.js';
import { Site } from './site.js';

function describeFeasible({ feasible }: Produktpaket): string {
  if (feasible === null) return t('ungeprüft', 'not judged');
  return feasible ? t('umsetzbar', 'can be met') : t('nicht umsetzbar', 'cannot be met');
}

/** What a request asks for, and by when it must be answered. */
export function RequestSection({ entscheidung }: { entscheidung: Entscheidung }): ReactNode {
  const { request, status, dueAt, produktpakete, confirmedProduktpaket } = entscheidung;
  const lokationId = request.lokationIds[0];
  const pakete = produktpakete.map((paket): [string, ReactNode] => [
    `Produktpaket ${paket.id}`,
    <>
      {produktpakete.length > 1 && `${t('Priorität', 'Priority')} ${paket.prioritaet}, `}
      {paket.vollumfaenglich ? t('vollumfänglich', 'all of it') : t('in Teilen', 'in parts')}:{' '}
      <b>{paket.id === confirmedProduktpaket ? t('gewählt', 'chosen') : describeFeasible(paket)}</b>
      {paket.produkte.map(({ code, name, eigenschaft, wert }, index) => (
        <Text key={index} size="xs" c="dimmed" className="breakable">
          {describeProdukt(name ?? code, eigenschaft, wert)}
        </Text>
      ))}
    </>,
  ]);
  const said = factsIn(parse(request.segments, request.headerSegments), true).filter(
    ([label]) => pakete.length === 0 || label !== t('Produkte', 'Products'),
  );
  const frist = dueAt && (
    <Group gap={6}>
      {describeEnd(dueAt)}
      {status !== 'ANSWERED' && status !== 'WITHDRAWN' && <DueBadge dueAt={dueAt} />}
    </Group>
  );
  return (
    <Section title={describePid(request.pruefidentifikator!)} className="stays-beside">
      <Facts
        facts={[
          [t('Von', 'From'), <Partner key="from" id={request.sender?.id} />],
          ['Lokation', lokationId && <Site key="site" id={lokationId} />],
          ['Frist', frist],
          ...said,
          ...pakete,
        ]}
      />
      <OnRequest label={t('Die ganze Nachricht', 'The whole message')}>
        <Message vorgang={request} />
      </OnRequest>
    </Section>
  );
}
