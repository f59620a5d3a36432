import { ActionIcon, Button, Group, NativeSelect } from '@mantine/core';
import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { MARKTROLLEN } from '../../katalog/market.js';
import type { Marktrolle } from '../hub/gql.js';
import { marktpartnerError } from '../parts/marktpartner.js';
import { PartnerField } from '../parts/partner.js';
import { t } from '../text/language.js';
import { optionsOf } from '../text/names.js';

export interface Holder {
  marktpartnerId: string;
  rolle: Marktrolle;
}

export const NO_HOLDER: Holder = { marktpartnerId: '', rolle: 'LF' };

interface Props {
  holders: readonly Holder[];
  /** Whether an empty MP-ID is marked. */
  tried: boolean;
  onChange(holders: Holder[]): void;
}

/** The MP-IDs of a party's token, each with its role. */
export function HolderFields({ holders, tried, onChange }: Props): ReactNode {
  const change = (index: number, part: Partial<Holder>): void =>
    onChange(holders.map((holder, at) => (at === index ? { ...holder, ...part } : holder)));
  return (
    <>
      {holders.map(({ marktpartnerId, rolle }, index) => (
        <Group key={index} align="flex-start" wrap="nowrap" gap="xs">
          <PartnerField
            flex={1}
            label="MP-ID"
            data-autofocus
            value={marktpartnerId}
            error={tried && marktpartnerError(marktpartnerId)}
            onChange={(typed) => change(index, { marktpartnerId: typed })}
          />
          <NativeSelect
            w={130}
            label="Marktrolle"
            data={optionsOf(MARKTROLLEN)}
            value={rolle}
            onChange={(event) => change(index, { rolle: event.currentTarget.value as Marktrolle })}
          />
          {index > 0 && (
            <ActionIcon
              mt={28}
              variant="subtle"
              color="gray"
              aria-label={t('Entfernen', 'Remove')}
              onClick={() => onChange(holders.filter((_, at) => at !== index))}
            >
              <X size={16} />
            </ActionIcon>
          )}
        </Group>
      ))}
      <Button
        size="compact-sm"
        variant="subtle"
        mr="auto"
        leftSection={<Plus size={14} />}
        onClick={() => onChange([...holders, NO_HOLDER])}
      >
        {t('Weitere MP-ID derselben Firma', 'Another MP-ID of the same firm')}
      </Button>
    </>
  );
}
