import { Badge, Group, Paper, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Network } from 'lucide-react';
import { useMemo, useRef, useState, type ReactNode } from 'react';
import { useObjectRefresh } from '../feed/use-object-refresh.js';
import { useHub } from '../hub/hub-context.js';
import type { Moment } from '../hub/moment.js';
import { Problems } from '../parts/problems.js';
import { Empty, Loaded } from '../parts/states.js';
import { formatCount } from '../text/format.js';
import { t } from '../text/language.js';
import { Diagram } from './diagram.js';
import { groupsOf, MAX_DRAWN } from './groups.js';
import { MemberList } from './member-list.js';
import { loadBuendel, type Buendel } from './members.js';

const MAX_PROBLEMS = 5;

export function BuendelTab({ moment }: { moment: Moment }): ReactNode {
  const query = useQuery({ queryKey: ['lokation', moment.id, 'buendel', moment], queryFn: () => loadBuendel(moment) });
  return (
    <Loaded query={query}>
      {(buendel) => (
        <Paper p="md">
          {buendel ? (
            <Members buendel={buendel} current={moment.id} />
          ) : (
            <Empty icon={Network} title={t('Kein Lokationsbündel an diesem Tag', 'No Lokationsbündel on that day')}>
              {t(
                'Der Netzbetreiber hat keines gemeldet, das Sie sehen dürfen.',
                'The NB has stated none that you may see.',
              )}
            </Empty>
          )}
        </Paper>
      )}
    </Loaded>
  );
}

function Members({
  buendel: { strukturen, members, problems },
  current,
}: {
  buendel: Buendel;
  current: string;
}): ReactNode {
  const { viewer } = useHub();
  const [opened, setOpened] = useState<string>();
  const search = useRef<HTMLInputElement>(null);
  const groups = useMemo(() => groupsOf(members, current), [members, current]);
  const group = groups.find(({ id }) => id === opened);
  useObjectRefresh(
    current,
    members.map(({ id }) => id),
  );
  const further = formatCount(problems.length - MAX_PROBLEMS);
  return (
    <Stack gap="sm">
      {strukturen.map(({ code, name, count }) => (
        <Group key={code} gap="xs">
          <Text fw={600} size="sm">
            {count > 1 && `${formatCount(count)} × `}
            {name ?? t('Keine Standardstruktur', 'No standard structure')}
          </Text>
          {code && <Badge color="gray">{code}</Badge>}
        </Group>
      ))}
      <Problems problems={problems.slice(0, MAX_PROBLEMS)} />
      {problems.length > MAX_PROBLEMS && (
        <Text size="sm">
          {t(`Dazu kommen ${further} weitere Abweichungen.`, `There are ${further} further departures.`)}
        </Text>
      )}
      <Diagram
        groups={groups}
        current={current}
        opened={opened}
        onOpen={(id) => {
          setOpened(id);
          search.current!.focus();
        }}
      />
      {members.length > MAX_DRAWN && (
        <MemberList
          ref={search}
          members={group?.members ?? members}
          onShowAll={group && (() => setOpened(undefined))}
        />
      )}
      {!viewer.operator && (
        <Text size="xs" c="dimmed">
          {t(
            'Gezeigt sind nur Lokationen, an denen Sie eine Rolle haben.',
            'Only objects on which you have a role are shown.',
          )}
        </Text>
      )}
    </Stack>
  );
}
