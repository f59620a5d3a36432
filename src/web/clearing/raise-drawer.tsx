import { Stack } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { LokationField, useLokationId } from '../parts/lokation-field.js';
import { SideDrawer } from '../parts/side-drawer.js';
import { WithSubject } from '../push/subject-page.js';
import { t } from '../text/language.js';
import { RaiseForm } from './raise-form.js';

/** The Lokation, Stammdatum and date that the form for a new Anfrage starts with. */
export interface Preset {
  id?: string;
  path?: string;
  from?: string;
}

interface Props {
  preset: Preset;
  onRaised(anfrage: string): void;
}

export function RaiseDrawer({
  preset,
  onClose,
  onRaised,
}: Partial<Props> & Pick<Props, 'onRaised'> & { onClose(): void }): ReactNode {
  return (
    <SideDrawer
      opened={preset !== undefined}
      onClose={onClose}
      size={780}
      title={t('Anfrage stellen', 'Raise an Anfrage')}
    >
      {preset && <ChooseObject preset={preset} onRaised={onRaised} />}
    </SideDrawer>
  );
}

function ChooseObject({ preset, onRaised }: Props): ReactNode {
  const [text, setText] = useState(preset.id ?? '');
  const { id } = useLokationId(text);
  return (
    <Stack>
      <LokationField label="Lokation" value={text} data-autofocus={!preset.id || undefined} onChange={setText} />
      {id && (
        <WithSubject key={id} id={id}>
          {(subject) =>
            subject && <RaiseForm subject={subject} path={preset.path} from={preset.from} onRaised={onRaised} />
          }
        </WithSubject>
      )}
    </Stack>
  );
}
