import { Button, Fieldset, Group, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { graphql, RequestError } from '../hub/client.js';
import { gql, type GrundversorgerQuery } from '../hub/gql.js';
import { useAction } from '../hub/use-action.js';
import { DateField } from '../parts/date-field.js';
import { Partner, PartnerField } from '../parts/partner.js';
import { Failure, Loaded } from '../parts/states.js';
import { isoDate } from '../text/format.js';
import { t } from '../text/language.js';
import { problemsAt } from '../text/problems.js';

const AREAS = gql(`query Grundversorger($netzbetreiber: ID) {
  areas: grundversorger(netzbetreiber: $netzbetreiber) { lieferant bilanzkreis from postleitzahlen bilanzierungsgebiet }
}`);

const SET_AREAS = gql(`mutation SetGrundversorger($netzbetreiber: ID, $areas: [GrundversorgerAreaInput!]!) {
  setGrundversorger(netzbetreiber: $netzbetreiber, areas: $areas) { lieferant }
}`);

type Area = GrundversorgerQuery['areas'][number];
type AreaDraft = Record<keyof Area, string>;

interface Props {
  netzbetreiber: string;
  onDone(): void;
}

function draftOf(area?: Area): AreaDraft {
  return {
    lieferant: area?.lieferant ?? '',
    bilanzkreis: area?.bilanzkreis ?? '',
    from: isoDate(area ? Date.parse(area.from) : Date.now()),
    postleitzahlen: area?.postleitzahlen?.join(', ') ?? '',
    bilanzierungsgebiet: area?.bilanzierungsgebiet ?? '',
  };
}

function areaOf(draft: AreaDraft): Area {
  return {
    ...draft,
    bilanzkreis: draft.bilanzkreis.trim(),
    postleitzahlen: draft.postleitzahlen.match(/[^\s,;]+/g),
    bilanzierungsgebiet: draft.bilanzierungsgebiet.trim() || null,
  };
}

/** All areas of an NB, as saving replaces them all. */
export function GrundversorgerForm(props: Props): ReactNode {
  const { netzbetreiber } = props;
  const query = useQuery({
    queryKey: ['grundversorger', netzbetreiber],
    queryFn: () => graphql(AREAS, { netzbetreiber }),
    gcTime: 0,
  });
  // Areas that somebody else has changed meanwhile start the form anew, so that saving does not undo that unseen.
  return (
    <Loaded query={query}>{({ areas }) => <Areas key={JSON.stringify(areas)} {...props} stored={areas} />}</Loaded>
  );
}

function Areas({ netzbetreiber, onDone, stored }: Props & { stored: readonly Area[] }): ReactNode {
  const [drafts, setDrafts] = useState(() => (stored.length > 0 ? stored.map(draftOf) : [draftOf()]));
  const saving = useAction(() => graphql(SET_AREAS, { netzbetreiber, areas: drafts.map(areaOf) }), {
    onSuccess: onDone,
  });
  const refusals = saving.error instanceof RequestError ? [saving.error] : [];
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        saving.mutate();
      }}
    >
      <Stack>
        <Text size="sm">
          {t('Netz von', 'The grid of')} <Partner id={netzbetreiber} />.{' '}
          {t(
            'Sendet der Hub für diesen Netzbetreiber, meldet er neue Lücken nach dem Speichern von selbst beim Grundversorger an. Ein Gebiet ohne Postleitzahlen und Bilanzierungsgebiet ist das ganze Netz.',
            'If the hub sends for this NB, it announces new gaps to the Grundversorger by itself once you have saved. An area without postcodes and Bilanzierungsgebiet is the whole grid.',
          )}
        </Text>
        {drafts.map((draft, index) => {
          const field = (name: keyof Area, label: string) => ({
            label,
            value: draft[name],
            error: problemsAt(refusals, `areas[${index}].${name}`),
            onChange: (change: string | { target: { value: string } }) =>
              setDrafts(
                drafts.with(index, { ...draft, [name]: typeof change === 'string' ? change : change.target.value }),
              ),
          });
          return (
            <Fieldset key={index} legend={`${t('Gebiet', 'Area')} ${index + 1}`}>
              <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="xs">
                <PartnerField required rolle="LF" {...field('lieferant', 'Lieferant')} />
                <TextInput required {...field('bilanzkreis', 'Bilanzkreis')} />
                <TextInput
                  {...field('postleitzahlen', t('Postleitzahlen', 'Postcodes'))}
                  placeholder={t('fünfstellig, mit Komma getrennt', 'five digits, comma-separated')}
                />
                <TextInput {...field('bilanzierungsgebiet', 'Bilanzierungsgebiet')} />
                <DateField required w="100%" {...field('from', t('Für Lücken ab', 'For gaps from'))} />
                <Button variant="subtle" mt="auto" onClick={() => setDrafts(drafts.toSpliced(index, 1))}>
                  {t('Gebiet entfernen', 'Remove the area')}
                </Button>
              </SimpleGrid>
            </Fieldset>
          );
        })}
        {saving.error && <Failure error={saving.error} />}
        <Group justify="space-between">
          <Button variant="default" onClick={() => setDrafts([...drafts, draftOf()])}>
            {t('Gebiet hinzufügen', 'Add an area')}
          </Button>
          <Button type="submit" loading={saving.isPending}>
            {t('Speichern', 'Save')}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
