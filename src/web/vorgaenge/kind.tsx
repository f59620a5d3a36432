import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Vorgang } from '../hub/types.js';
import { LokationLink } from '../parts/links.js';
import { Resource } from '../parts/resource.js';
import { t } from '../text/language.js';
import { describePid } from '../text/pids.js';

type Headed = Pick<Vorgang, 'origin' | 'pruefidentifikator' | 'vorgangsnummer'>;

/** What kind of Vorgang this is. An APERAK and a CONTRL have no PID, and the hub puts their type before their number. */
export function kindOf({ origin, pruefidentifikator, vorgangsnummer }: Headed): string {
  if (origin === 'PUSH') return t('Eingabe im Hub', 'Entry in the hub');
  if (pruefidentifikator) return describePid(pruefidentifikator);
  if (vorgangsnummer?.startsWith('APERAK/')) return t('Verarbeitbarkeit (APERAK)', 'Processability (APERAK)');
  if (vorgangsnummer?.startsWith('CONTRL/')) return t('Syntaxprüfung (CONTRL)', 'Syntax check (CONTRL)');
  return 'Vorgang';
}

/** A kind of Vorgang with its PID after it. */
export function Kind({ name, pid }: { name: string; pid: string | null | undefined }): ReactNode {
  return (
    <>
      {name}{' '}
      <Text span size="xs" fw={400} c="dimmed">
        {pid}
      </Text>
    </>
  );
}

/** Links to the first few objects, and the number of the others. */
export function Lokationen({ ids, atMost }: { ids: readonly string[]; atMost: number }): ReactNode {
  return (
    <>
      {ids.slice(0, atMost).map((id) => (
        <div key={id}>
          <LokationLink id={id} />
          <Resource id={id} />
        </div>
      ))}
      {ids.length > atMost && (
        <Text size="xs" c="dimmed">
          {t(`und ${ids.length - atMost} weitere`, `and ${ids.length - atMost} more`)}
        </Text>
      )}
    </>
  );
}
