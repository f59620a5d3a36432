import { Button } from '@mantine/core';
import { GitFork } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Vorgang } from '../hub/types.js';
import { withParameters } from '../parts/links.js';
import { t } from '../text/language.js';

export function DecideLink({ vorgang: { decidable, sender, vorgangsnummer } }: { vorgang: Vorgang }): ReactNode {
  if (!decidable) return null;
  return (
    <Button
      component={Link}
      to={withParameters('/entscheidung', { sender: sender?.id, vorgangsnummer })}
      variant="default"
      leftSection={<GitFork size={15} />}
    >
      {t('Entscheidungsbaum öffnen', 'Open its decision tree')}
    </Button>
  );
}
