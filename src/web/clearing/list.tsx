import { Anchor, Button, Group, Text, TextInput } from '@mantine/core';
import type { ReactNode, SyntheticEvent } from 'react';
import { Link } from 'react-router';
import { gql, type VorgangRefFragment } from '../hub/gql.js';
import { withParameters } from '../parts/links.js';
import { useParameters } from '../parts/use-parameters.js';
import { lokationIdIn } from '../search/filters.js';
import { t } from '../text/language.js';

/** The query key that Schiefstände, Anfragen and Fristen share, as settling an Anfrage changes all three. */
export const CLEARING = 'clearing';

/** A field that narrows a list to one Lokation, through the page's parameter `id`. */
export function LokationFilter(): ReactNode {
  const [{ id }, set] = useParameters();
  function submit(event: SyntheticEvent<HTMLFormElement>): void {
    event.preventDefault();
    const text = String(new FormData(event.currentTarget).get('id'));
    set({ id: lokationIdIn(text) ?? text.trim() });
  }
  const label = t('ID der Lokation', 'ID of the Lokation');
  return (
    <form onSubmit={submit}>
      <Group gap="xs">
        <TextInput key={id} name="id" w={220} aria-label={label} placeholder={label} defaultValue={id} />
        <Button type="submit" variant="default">
          {t('Filtern', 'Filter')}
        </Button>
      </Group>
    </form>
  );
}

gql(`fragment VorgangRef on Vorgang { sender { id } vorgangsnummer pruefidentifikator }`);

export function VorgangLink({ vorgang: { sender, vorgangsnummer } }: { vorgang: VorgangRefFragment }): ReactNode {
  return (
    <Anchor
      component={Link}
      to={withParameters('/vorgaenge', { sender: sender?.id, vorgangsnummer })}
      size="xs"
      underline="always"
    >
      {vorgangsnummer}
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
