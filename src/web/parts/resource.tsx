import { Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { hasFormOf } from '../../domain/ids.js';
import { describeObject } from '../text/describe-object.js';
import { findById } from './hits.js';

/** What a TR is today, such as "Wärmepumpe", to stand after its ID. It shows nothing for any other object. */
export function Resource({ id }: { id: string }): ReactNode {
  const { data: hit } = useQuery({
    queryKey: ['lokation', id, 'resource'],
    queryFn: () => findById(id),
    enabled: hasFormOf(id, 'TECHNISCHE_RESSOURCE'),
  });
  return (
    hit && (
      <Text size="xs" c="dimmed">
        {describeObject(hit)}
      </Text>
    )
  );
}
