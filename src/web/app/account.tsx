import { ActionIcon, Badge, Button, Group, NativeSelect, Popover, Stack } from '@mantine/core';
import { Eye, LogOut, X } from 'lucide-react';
import { useState, type ReactNode, type SyntheticEvent } from 'react';
import type { Viewer } from '../hub/hub-context.js';
import { signOutAtProvider } from '../hub/provider.js';
import { session, signOut, viewAs } from '../hub/session.js';
import { marktpartnerError } from '../parts/marktpartner.js';
import { PartnerField, usePartnerName } from '../parts/partner.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';

export function Account({ viewer }: { viewer?: Viewer }): ReactNode {
  const current = session.get();
  const { viewAs: party, parties } = current ?? {};
  const name = usePartnerName(party ?? viewer?.marktpartnerId);
  const leave = (): void => void (current && 'subject' in current ? signOutAtProvider() : signOut());
  return (
    <Group gap="xs" wrap="nowrap">
      {party && !parties ? (
        <Button
          size="xs"
          color="yellow.4"
          c="black"
          leftSection={<Eye size={15} />}
          rightSection={<X size={15} />}
          title={[name, t('Zurück zur Sicht des Betreibers', "Back to the operator's view")].filter(Boolean).join(': ')}
          onClick={() => viewAs(undefined)}
        >
          {t(`Sicht von ${party}`, `Viewing as ${party}`)}
        </Button>
      ) : (
        viewer && (
          <>
            {viewer.operator && <ViewAs />}
            {parties && (
              <NativeSelect
                size="xs"
                miw={140}
                aria-label={t('Arbeiten als', 'Work as')}
                data={[...parties]}
                value={party}
                onChange={(event) => viewAs(event.currentTarget.value)}
              />
            )}
            <Badge size="lg" fz="xs" maw={360} visibleFrom="xs">
              {viewer.operator
                ? t('Betreiber', 'Operator')
                : [labelOf(viewer.rolle ?? ''), !parties && viewer.marktpartnerId].filter(Boolean).join(' ')}
              {!viewer.canWrite && t(' · nur lesen', ' · read only')}
              {name && ` · ${name}`}
            </Badge>
          </>
        )
      )}
      <ActionIcon variant="subtle" color="gray" aria-label={t('Abmelden', 'Sign out')} onClick={leave}>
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
          <PartnerField
            label="Marktpartner"
            comboboxProps={{ withinPortal: false }}
            description={t(
              'Sie sehen dann genau das, was dieser Marktpartner sieht.',
              'You then see just what this party sees.',
            )}
            value={id}
            error={tried && marktpartnerError(id)}
            onChange={setId}
          />
          <Button type="submit">{t('Ansehen', 'View')}</Button>
        </Stack>
      </Popover.Dropdown>
    </Popover>
  );
}
