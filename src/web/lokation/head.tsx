import { ActionIcon, Badge, CopyButton, Group } from '@mantine/core';
import { Check, Copy } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Kind } from '../hub/catalogue.js';
import type { NutzungFragment } from '../hub/gql.js';
import type { Slice } from '../hub/types.js';
import { summaryOf } from '../hub/values.js';
import { describeObject } from '../text/describe-object.js';
import { t } from '../text/language.js';

/** What and where an object is on the Stichtag. Without a slice it only keeps its room. */
export function Lead({ kind, slice }: { kind: Kind; slice?: Slice }): ReactNode {
  const [status, ...marks] = ['status', 'energierichtung', 'anschrift'].map((path) => {
    const type = kind.stammdaten.find((stammdatum) => stammdatum.path === path)?.type;
    return type && slice?.values[path] ? summaryOf(slice.values[path], type) : undefined;
  });
  const nutzung = slice?.values.nutzung as NutzungFragment['nutzung'] | undefined;
  return (
    <Group gap="xs" mih={24}>
      {status && (
        <Badge variant="dot" color={slice?.values.status === 'AKTIV' ? 'teal' : 'gray'}>
          {status}
        </Badge>
      )}
      {[nutzung && describeObject({ objekttyp: kind.objekttyp, nutzung }), ...marks].filter(Boolean).join(' · ')}
    </Group>
  );
}

export function CopyId({ id }: { id: string }): ReactNode {
  const label = t('ID kopieren', 'Copy the ID');
  return (
    <CopyButton value={id}>
      {({ copied, copy }) => (
        <ActionIcon size="input-sm" variant="default" aria-label={label} title={label} onClick={copy}>
          {copied ? <Check size={15} /> : <Copy size={15} />}
        </ActionIcon>
      )}
    </CopyButton>
  );
}
