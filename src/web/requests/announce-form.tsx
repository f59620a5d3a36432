import { NativeSelect, Stack, Text } from '@mantine/core';
import { assertEnumType } from 'graphql';
import { useState, type ReactNode } from 'react';
import { PreviewedSending } from '../ebd/previewed-sending.js';
import { Site } from '../ebd/site.js';
import { gql, type GrundversorgungGrund } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { Partner } from '../parts/partner.js';
import { Facts } from '../parts/value.js';
import { describePeriod } from '../text/format.js';
import { t } from '../text/language.js';
import { optionsOf } from '../text/names.js';
import type { SupplierGap } from './gaps.js';

const PREVIEW = gql(`query AnnouncePreview($input: AnnounceGrundversorgungInput!) {
  preview: grundversorgungPreview(input: $input) { ...MessagePreview }
}`);
const ANNOUNCE = gql(`mutation Announce($input: AnnounceGrundversorgungInput!, $expect: String) {
  announceGrundversorgung(input: $input, expect: $expect) { status }
}`);

/** The 55013 for a gap. The hub cannot tell its reason and the kind of customer where no supply came before. */
export function AnnounceForm({ gap, onDone }: { gap: SupplierGap; onDone(): void }): ReactNode {
  const { schema } = useHub();
  const [grund, setGrund] = useState('');
  const [haushaltskunde, setHaushaltskunde] = useState('');
  const { lokationId, from } = gap;
  const input = { lokationId, from, grund: grund as GrundversorgungGrund, haushaltskunde: haushaltskunde === 'true' };
  const gruende = assertEnumType(schema.getType('GrundversorgungGrund')).getValues();
  return (
    <Stack>
      <Facts
        facts={[
          [t('An', 'To'), <Partner key="to" id={gap.grundversorger?.id} />],
          ['Marktlokation', <Site key="site" id={lokationId} />],
          [t('Zeitraum', 'Period'), describePeriod(gap)],
        ]}
      />
      <NativeSelect
        required
        label={t('Grund', 'Reason')}
        description={t(
          'Außer bei Ein-/Auszug und Neuanlage nennt die Nachricht den bisherigen Kunden mit seiner Anschrift.',
          'Except for a move and a Neuanlage, the message names the present customer with a postal address.',
        )}
        data={['', ...optionsOf(gruende.map(({ name }) => name))]}
        value={grund}
        onChange={({ target }) => setGrund(target.value)}
      />
      <NativeSelect
        required
        label="Haushaltskunde"
        data={['', { value: 'true', label: t('Ja', 'Yes') }, { value: 'false', label: t('Nein', 'No') }]}
        value={haushaltskunde}
        onChange={({ target }) => setHaushaltskunde(target.value)}
      />
      <Text size="sm" c="dimmed">
        {t(
          'Bestätigt der Grundversorger oder schweigt er bis zur Frist, ordnet der Hub ihm die MaLo zu.',
          'If the Grundversorger confirms, or is silent until the Frist, the hub assigns the MaLo to it.',
        )}
      </Text>
      {grund && haushaltskunde ? (
        <PreviewedSending
          input={input}
          preview={PREVIEW}
          send={ANNOUNCE}
          label={t('Anmeldung senden', 'Send the announcement')}
          onDone={onDone}
        />
      ) : (
        <Text size="sm">
          {t('Mit beiden Angaben sehen Sie hier die Nachricht.', 'Give both to see the message here.')}
        </Text>
      )}
    </Stack>
  );
}
