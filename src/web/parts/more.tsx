import { Button, Center } from '@mantine/core';
import type { ReactNode } from 'react';
import { t } from '../text/language.js';

export function More({ onClick, loading }: { onClick(): unknown; loading?: boolean }): ReactNode {
  return (
    <Center p="sm">
      <Button variant="default" size="xs" loading={loading} onClick={() => onClick()}>
        {t('Mehr anzeigen', 'Show more')}
      </Button>
    </Center>
  );
}
