import { ActionIcon, Badge, Button, Group, Popover, Stack, TextInput } from '@mantine/core';
import { Eye, LogOut, X } from 'lucide-react';
import { useState, type ReactNode, type SyntheticEvent } from 'react';
import type { Viewer } from '../hub/hub-context.js';
import { session, signOut, viewAs } from '../hub/session.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { marktpartnerError } from '../parts/marktpartner.js';

export function Account({ viewer }: { viewer?: Viewer }): ReactNode {
  const party = session.get()?.viewAs;
  return (
    <Group gap="xs" wrap="nowrap">
      {party ? (
        <Button
          size="xs"
          color="yellow.4"
          c="black"
          leftSection={<Eye size={15} />}
          rightSection={<X size={15} />}
          title={t('Zurück zur Sicht des Betreibers', "Back to the operator's view")}
          onClick={() => viewAs(undefined)}
        >
          {t(`Sicht von ${party}`, `Viewing as ${party}`)}
        </Button>
      ) : (
        viewer && (
          <>
            {viewer.operator && <ViewAs />}
            <Badge size="lg" fz="xs" visibleFrom="xs">
              {viewer.operator ? t('Betreiber', 'Operator') : `${labelOf(viewer.rolle ?? '')} ${viewer.marktpartnerId}`}
              {!viewer.canWrite && t(' · nur lesen', ' · read only')}
            </Badge>
          </>
        )
      )}
      <ActionIcon variant="subtle" color="gray" aria-label={t('Abmelden', 'Sign out')} onClick={() => signOut()}>
        <LogOut size={17} />
      </ActionIcon>
    </Group>
  );
}

function ViewAs(): ReactNode {
  const [id, setId] = useState('');
  const [tried, setTried] = useState(false);

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    setTried(true);
    if (!marktpartnerError(id)) viewAs(id);
  }

  return (
    <Popover position="bottom-end" shadow="md" width={300} trapFocus returnFocus>
      <Popover.Target>
        <Button size="xs" variant="default" leftSection={<Eye size={15} />} visibleFrom="xs">
          {t('Ansehen als …', 'View as …')}
        </Button>
      </Popover.Target>
      <Popover.Dropdown>
        <Stack component="form" gap="xs" onSubmit={submit}>
          <TextInput
            label="MP-ID"
            description={t(
              'Sie sehen dann genau das, was dieser Marktpartner sieht.',
              'You then see just what this party sees.',
            )}
            inputMode="numeric"
            value={id}
            error={tried && marktpartnerError(id)}
            onChange={(event) => setId(event.currentTarget.value.trim())}
          />
          <Button type="submit">{t('Ansehen', 'View')}</Button>
        </Stack>
      </Popover.Dropdown>
    </Popover>
  );
}
