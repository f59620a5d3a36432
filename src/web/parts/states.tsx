import { Alert, Button, Skeleton, Stack, Text, ThemeIcon } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import { CircleAlert, type LucideIcon } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { t } from '../text/language.js';
import { ErrorText } from './problems.js';

export function Loading(): ReactNode {
  return (
    <Stack gap="sm" py="md" role="status" aria-label={t('Wird geladen', 'Loading')}>
      {[100, 85, 92, 60].map((width) => (
        <Skeleton key={width} height={24} width={`${width}%`} />
      ))}
    </Stack>
  );
}

export function Failure({ error, retry }: { error: Error; retry?: () => unknown }): ReactNode {
  const alert = useRef<HTMLDivElement>(null);
  // The button that led to it may be far from where it is drawn.
  useEffect(() => void alert.current?.scrollIntoView({ block: 'nearest' }), [error.message]);
  return (
    <Alert
      ref={alert}
      className="scrolled-to"
      color="red"
      icon={<CircleAlert />}
      title={t('Das hat nicht geklappt', 'That did not work')}
    >
      <Stack gap="xs" align="flex-start">
        <ErrorText error={error} />
        {retry && (
          <Button size="xs" variant="default" onClick={() => retry()}>
            {t('Noch einmal versuchen', 'Try again')}
          </Button>
        )}
      </Stack>
    </Alert>
  );
}

export function Empty(props: { icon: LucideIcon; title: string; children?: ReactNode }): ReactNode {
  return (
    <Stack align="center" gap={6} py={48} px="md" ta="center" role="status">
      <ThemeIcon size={48} radius="xl" variant="light" color="gray" mb={6}>
        <props.icon size={22} />
      </ThemeIcon>
      <Text fw={600}>{props.title}</Text>
      <Text size="sm" c="dimmed" maw={460} component="div">
        {props.children}
      </Text>
    </Stack>
  );
}

/** A query's loading and error states, and then its data. Data that is being replaced, or whose refresh has failed, looks stale. */
export function Loaded<T>(props: {
  query: Pick<UseQueryResult<T>, 'data' | 'error'> & { isPlaceholderData?: boolean; refetch(): unknown };
  children(data: T): ReactNode;
}): ReactNode {
  const { data, error, isPlaceholderData, refetch } = props.query;
  // A refresh that fails leaves the page standing, with whatever has been typed into it.
  return (
    <>
      {error && <Failure error={error} retry={refetch} />}
      {data === undefined ? (
        !error && <Loading />
      ) : (
        <div className="loaded" data-stale={isPlaceholderData || error ? '' : undefined} aria-busy={isPlaceholderData}>
          {props.children(data)}
        </div>
      )}
    </>
  );
}
