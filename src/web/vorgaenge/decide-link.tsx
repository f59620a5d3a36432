import { Button } from '@mantine/core';
import { GitFork } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Vorgang } from '../hub/types.js';
import { decisionPath } from '../parts/links.js';
import { t } from '../text/language.js';

export function DecideLink({ vorgang }: { vorgang: Vorgang }): ReactNode {
  if (!vorgang.decidable) return null;
  return (
    <Button component={Link} to={decisionPath(vorgang)} variant="default" leftSection={<GitFork size={15} />}>
      {t('Entscheidungsbaum öffnen', 'Open its decision tree')}
    </Button>
  );
}
