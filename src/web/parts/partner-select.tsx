import { NativeSelect, type NativeSelectProps } from '@mantine/core';
import type { ReactNode } from 'react';
import { usePartnerName } from './partner.js';
import { t } from '../text/language.js';

/** A choice among a few partners, by their names. */
export function PartnerSelect({ ids, ...props }: NativeSelectProps & { ids: readonly string[] }): ReactNode {
  return (
    <NativeSelect withAsterisk w={460} maw="100%" {...props}>
      <option value="">{t('Bitte wählen', 'Please choose')}</option>
      {ids.map((id) => (
        <Option key={id} id={id} />
      ))}
    </NativeSelect>
  );
}

function Option({ id }: { id: string }): ReactNode {
  const name = usePartnerName(id);
  return <option value={id}>{name ? `${name} (${id})` : id}</option>;
}
