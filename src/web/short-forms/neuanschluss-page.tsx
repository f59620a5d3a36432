import { Divider, NativeSelect, Stack, Text } from '@mantine/core';
import { useQueries, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { BUENDEL } from '../hub/catalogue.js';
import { graphql } from '../hub/client.js';
import { gql } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { useKept } from '../hub/use-kept.js';
import type { Fields } from '../hub/values.js';
import { lokationIdIn } from '../parts/ids.js';
import { marktpartnerError } from '../parts/marktpartner.js';
import { Page } from '../parts/page.js';
import { PartnerField } from '../parts/partner.js';
import { idsOf, mitgliederFor } from '../push/buendel.js';
import { ChangeFrame } from '../push/change-frame.js';
import { subjectQuery } from '../push/load-subject.js';
import { PeriodFields } from '../push/period-fields.js';
import { MitgliederField, strukturOptions } from '../push/struktur-field.js';
import { isoDate } from '../text/format.js';
import { t } from '../text/language.js';
import { MemberValues, ShortFields } from './member-values.js';
import { membersOf, pushOrder, readNeuanschluss, SHARED, type Neuanschluss } from './neuanschluss.js';

const USUAL = gql(`query Usual($nb: ID!) {
  marktlokationen(first: 20, filter: { netzbetreiber: $nb }) {
    nodes { uebertragungsnetzbetreiber { id } regelzone bilanzierungsgebiet }
  }
  messlokationen(first: 20, filter: { netzbetreiber: $nb }) {
    nodes { messstellenbetreiber: grundzustaendigerMessstellenbetreiber { id } }
  }
}`);

const DRAFT_KEY = 'neuanschluss';

export function NeuanschlussPage(): ReactNode {
  return (
    <Page
      title={t('Neuer Anschluss', 'New connection')}
      lead={t(
        'Legt alle Lokationen einer Standardstruktur und ihr Bündel auf einmal an.',
        'Creates all Lokationen of a standard structure, and their bundle, at once.',
      )}
    >
      <Stack maw={920}>
        <Form />
      </Stack>
    </Page>
  );
}

function Form(): ReactNode {
  const { viewer, catalogue } = useHub();
  const [draft, setDraft] = useKept<Partial<Neuanschluss>>(DRAFT_KEY, {});
  const change = (part: Partial<Neuanschluss>): void => setDraft({ ...draft, ...part });
  const form: Neuanschluss = {
    sender: viewer.marktpartnerId ?? '',
    from: isoDate(Date.now()),
    struktur: 'STANDARD',
    mitglieder: mitgliederFor('STANDARD', []),
    shared: {},
    ...draft,
  };
  const { sender, from, struktur, mitglieder } = form;
  const usual = useUsual(sender);
  const read = readNeuanschluss(form, catalogue, usual, useTaken(idsOf(mitglieder)));
  const members = membersOf(form, catalogue);
  const order = pushOrder(members);

  function locate(place: string): [number, string] {
    const [, index, path] = /^values\.(\d+)\.(.+)/.exec(place) ?? [];
    if (path) return [order.indexOf(Number(index)), `${members[Number(index)]!.kind.field}.${path}`];
    return [
      read.main!,
      `marktlokation.${place.startsWith('shared.') ? place.replace('shared.', '') : `${BUENDEL}.${place}`}`,
    ];
  }

  return (
    <ChangeFrame
      name={`Neuer Anschluss ${members[order.at(-1)!]!.id}`}
      draftKey={DRAFT_KEY}
      {...{ read, locate }}
      onClear={() => setDraft(undefined)}
    >
      {(errors) => (
        <>
          <div className="form-grid">
            <PeriodFields
              label={t('In Betrieb ab', 'In operation from')}
              from={from}
              errors={errors}
              onChange={change}
            />
            {viewer.operator && (
              <PartnerField
                label={t('Netzbetreiber', 'Grid operator')}
                rolle="NB"
                value={sender}
                error={errors.get('sender')}
                onChange={(value) => change({ sender: value })}
              />
            )}
          </div>
          <ShortFields
            of={{ kind: catalogue.get('MARKTLOKATION')!, values: usual, edits: form.shared }}
            paths={SHARED}
            place="shared"
            errors={errors}
            onChange={(shared) => change({ shared })}
          />
          <Divider />
          <NativeSelect
            label={t('Struktur', 'Structure')}
            data={strukturOptions()}
            value={struktur}
            onChange={({ currentTarget: { value } }) =>
              change({ struktur: value, mitglieder: mitgliederFor(value, mitglieder) })
            }
          />
          <MitgliederField
            {...{ struktur, mitglieder, errors }}
            place="mitglieder"
            onChange={(changed) => change({ mitglieder: changed })}
            below={(index) => (
              <MemberValues
                of={members[index]!}
                place={`values.${index}`}
                errors={errors}
                onChange={(edits) => change({ mitglieder: mitglieder.with(index, { ...mitglieder[index]!, edits }) })}
              />
            )}
          />
          <Text size="sm" c="dimmed">
            {t(
              'Vorbelegt sind Niederspannung, Standardprofile und der grundzuständige Messstellenbetreiber, der danach die Zähler meldet. Ohne Lieferant wartet eine MaLo auf ihre Anmeldung.',
              'The presets are low voltage, standard profiles and the default meter operator, which then reports the meters. Without a supplier, a MaLo waits for its Anmeldung.',
            )}
          </Text>
        </>
      )}
    </ChangeFrame>
  );
}

/** The shared Stammdaten on which a sample of the NB's objects agrees. */
function useUsual(nb: string): Fields {
  const { data } = useQuery({
    queryKey: ['usual', nb],
    queryFn: () => graphql(USUAL, { nb }),
    enabled: !marktpartnerError(nb),
  });
  const sample: Fields[] = data ? [...data.marktlokationen.nodes, ...data.messlokationen.nodes] : [];
  const agreed = SHARED.map((path) => {
    const distinct = new Map(sample.filter((one) => one[path]).map((one) => [JSON.stringify(one[path]), one[path]]));
    return [path, distinct.size === 1 ? [...distinct.values()][0] : undefined];
  });
  return { ...Object.fromEntries(agreed), anschrift: { land: 'DE' } };
}

/** A push would overwrite an object that exists, so the form takes only IDs that the hub does not know. */
function useTaken(typed: readonly string[]): (id: string) => string | undefined {
  const { catalogue } = useHub();
  const ids = typed.filter((id) => lokationIdIn(id));
  const found = useQueries({ queries: ids.map((id) => subjectQuery(catalogue, id)) });
  return (id) => {
    const { data, isError } = found[ids.indexOf(id)] ?? {};
    if (data)
      return t(
        'Diese Lokation gibt es schon. Ändern Sie sie auf ihrer Seite.',
        'This Lokation exists already. Change it on its page.',
      );
    return isError
      ? t(
          'Der Hub konnte diese ID nicht prüfen. Laden Sie die Seite neu.',
          'The hub could not check this ID. Reload the page.',
        )
      : undefined;
  };
}
