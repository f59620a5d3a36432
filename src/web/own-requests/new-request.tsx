import { Button } from '@mantine/core';
import { FileX, LogIn, LogOut } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useHub } from '../hub/hub-context.js';
import { useSenders } from '../hub/use-senders.js';
import { formPathOf, KINDS } from './own-requests.js';

const OFFERED = [
  ['ANMELDUNG', LogIn],
  ['ABMELDUNG', LogOut],
  ['KUENDIGUNG', FileX],
] as const;

/** The links to a supplier's forms, where this token can send any. */
export function NewRequest(): ReactNode {
  const { viewer } = useHub();
  const suppliers = useSenders('LF');
  if (!viewer.can('PUSH') || !suppliers?.length) return null;
  return OFFERED.map(([kind, Icon]) => (
    <Button key={kind} component={Link} to={formPathOf(kind)} variant="default" leftSection={<Icon size={15} />}>
      {KINDS[kind]}
    </Button>
  ));
}
