import { Button, Group } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { DoorOpen, FileX, Gauge, LogIn, LogOut, Pencil, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { ROLLE_OF, type Objekttyp } from '../../katalog/market.js';
import { graphql } from '../hub/client.js';
import { gql } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { useSenders } from '../hub/use-senders.js';
import { formPathOf } from '../own-requests/own-requests.js';
import { withParameters } from '../parts/links.js';
import { actsAs } from '../push/rights.js';
import { t } from '../text/language.js';

const FUNKTIONEN = gql(`query Funktionen($id: ID!) { zeitstrahl(id: $id) { nodes { validUntil funktionen } } }`);

interface Props {
  id: string;
  objekttyp: Objekttyp;
  /** The Stichtag, with which the forms start. */
  at?: string;
}

/** What this token can do with an object, as links to the forms. */
export function Actions({ id, objekttyp, at }: Props): ReactNode {
  const { viewer, catalogue } = useHub();
  const sendsAsLf = Boolean(useSenders('LF')?.length);
  const { data: slices = [] } = useQuery({
    queryKey: ['lokation', id, 'funktionen'],
    queryFn: async () => (await graphql(FUNKTIONEN, { id })).zeitstrahl.nodes,
    enabled: viewer.can('PUSH') && !viewer.operator,
  });
  // A former role may still correct its own time.
  const ever = slices.flatMap(({ funktionen }) => funktionen);
  const still = slices.flatMap((one) =>
    !one.validUntil || Date.parse(one.validUntil) > Date.now() ? one.funktionen : [],
  );
  const is = (funktion: 'NB' | 'MSB'): boolean =>
    actsAs(viewer, funktion) && (viewer.operator || still.includes(funktion));
  const changes = catalogue
    .get(objekttyp)!
    .stammdaten.flatMap(({ verantwortlich }) => verantwortlich)
    .some(({ funktion, rolle }) => actsAs(viewer, rolle) && (viewer.operator || ever.includes(funktion)));
  const [isMalo, isMelo] = [objekttyp === 'MARKTLOKATION', objekttyp === 'MESSLOKATION'];
  const requests =
    (isMalo || objekttyp === 'TRANCHE') && !viewer.operator && viewer.can('PUSH') && sendsAsLf && slices.length > 0;
  const supplies = still.some((funktion) => ROLLE_OF[funktion] === 'LF');

  const link = (path: string, label: string, Icon: LucideIcon, from?: string): ReactNode => (
    <Button component={Link} to={withParameters(path, { id, from })} variant="default" leftSection={<Icon size={15} />}>
      {label}
    </Button>
  );
  return (
    <Group gap="xs">
      {(isMalo || isMelo) && is('MSB') && link('/zaehlerwechsel', t('Zählerwechsel', 'Meter exchange'), Gauge, at)}
      {((isMalo && is('NB')) || (isMelo && is('MSB'))) && link('/einzug', t('Einzug', 'Move-in'), DoorOpen, at)}
      {requests && link(formPathOf('ANMELDUNG'), 'Anmeldung', LogIn)}
      {requests && supplies && link(formPathOf('ABMELDUNG'), 'Abmeldung', LogOut)}
      {requests && !supplies && link(formPathOf('KUENDIGUNG'), 'Kündigung', FileX)}
      {changes && link('/push', t('Ändern', 'Change'), Pencil, at)}
    </Group>
  );
}
