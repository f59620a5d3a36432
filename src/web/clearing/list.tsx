import { Anchor, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { gql, type VorgangRefFragment } from '../hub/gql.js';
import { withParameters } from '../parts/links.js';

/** The query key that Schiefstände, Anfragen and Fristen share, as settling an Anfrage changes all three. */
export const CLEARING = 'clearing';

gql(`fragment VorgangRef on Vorgang { sender { id } vorgangsnummer pruefidentifikator }`);

export function vorgangPath({ sender, vorgangsnummer }: VorgangRefFragment): string {
  return withParameters('/vorgaenge', { sender: sender?.id, vorgangsnummer });
}

export function VorgangLink({ vorgang }: { vorgang: VorgangRefFragment }): ReactNode {
  return (
    <Anchor component={Link} to={vorgangPath(vorgang)} size="xs" underline="always">
      {vorgang.vorgangsnummer}
    </Anchor>
  );
}

/** A second line in a cell. */
export function Detail({ children }: { children: ReactNode }): ReactNode {
  return (
    <Text size="xs" c="dimmed" component="div">
      {children}
    </Text>
  );
}
