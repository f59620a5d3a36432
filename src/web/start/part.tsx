import { Anchor, Badge, Group, Paper, Stack, Text, Title } from '@mantine/core';
import type { UseInfiniteQueryResult } from '@tanstack/react-query';
import { CircleCheck, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { Detail } from '../clearing/list.js';
import { Loaded } from '../parts/states.js';
import { t } from '../text/language.js';
import './start.css';

interface Frame {
  title: string;
  icon: LucideIcon;
  /** The page that has all of it. */
  to: string;
}

export interface Item {
  label: ReactNode;
  /** Where it is mended. */
  to: string;
  detail?: ReactNode;
  aside?: ReactNode;
}

export const SHOWN = 3;

export function Part({
  title,
  icon: Icon,
  to,
  count,
  children,
}: Frame & { count?: string; children: ReactNode }): ReactNode {
  return (
    <Paper p="md" component="section" aria-label={title}>
      <Stack gap="xs">
        <Group gap="xs" wrap="nowrap">
          <Icon size={18} />
          <Title order={2} size="h5">
            {title}
          </Title>
          {count && <Badge color="gray">{count}</Badge>}
          <Anchor component={Link} to={to} size="sm" ml="auto" aria-label={`${t('Alle', 'All')}: ${title}`}>
            {t('Alle', 'All')}
          </Anchor>
        </Group>
        {children}
      </Stack>
    </Paper>
  );
}

/** The first few of a list. Only a list that has just been read, and read to its end, can say that all is clear. */
export function ListPart<Node>(
  props: Frame & { query: UseInfiniteQueryResult<Node[]>; clear: string; item(node: Node): Item },
): ReactNode {
  const { query, clear, item, ...frame } = props;
  const { data, error, hasNextPage } = query;
  const isEmpty = data?.length === 0;
  return (
    <Part {...frame} count={data && !isEmpty ? `${data.length}${hasNextPage ? '+' : ''}` : undefined}>
      <Loaded query={{ ...query, data: isEmpty && error ? undefined : data }}>
        {(nodes) => {
          if (!isEmpty) return <Items items={nodes.map(item)} />;
          if (!hasNextPage) return <Clear>{clear}</Clear>;
          return (
            <Text size="sm">
              {t(
                'Nicht alles ist geprüft. Öffnen Sie die ganze Liste.',
                'Not all has been examined. Open the whole list.',
              )}
            </Text>
          );
        }}
      </Loaded>
    </Part>
  );
}

export function Items({ items }: { items: readonly Item[] }): ReactNode {
  return (
    <ul className="items start-items">
      {items.slice(0, SHOWN).map(({ label, to, detail, aside }, index) => (
        <li key={index}>
          <div className="grow breakable">
            <Anchor component={Link} to={to} size="sm" fw={500}>
              {label}
            </Anchor>
            <Detail>{detail}</Detail>
          </div>
          {aside && <div className="start-aside">{aside}</div>}
        </li>
      ))}
    </ul>
  );
}

export function Clear({ children }: { children: string }): ReactNode {
  return (
    <Group gap={6} wrap="nowrap" data-clear>
      <CircleCheck size={16} color="var(--mantine-color-teal-7)" />
      <Text size="sm" c="dimmed">
        {children}
      </Text>
    </Group>
  );
}
