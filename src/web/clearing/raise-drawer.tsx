import { Button, Checkbox, Group, Select, Stack, Text, TextInput } from '@mantine/core';
import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { useState, type ReactNode, type SyntheticEvent } from 'react';
import { contains } from '../../domain/period.js';
import { parseInstant } from '../../domain/time.js';
import type { Kind } from '../hub/catalogue.js';
import { graphql } from '../hub/client.js';
import { gql, type AnfrageInput } from '../hub/gql.js';
import { loadSlices } from '../hub/history.js';
import { useHub } from '../hub/hub-context.js';
import type { Slice } from '../hub/types.js';
import { valueAt } from '../hub/values.js';
import { DateField } from '../parts/date-field.js';
import { SideDrawer } from '../parts/side-drawer.js';
import { Failure, Loaded } from '../parts/states.js';
import { DraftField } from '../push/draft-field.js';
import { draftOf, type Draft, type DraftErrors } from '../push/draft.js';
import { choicesOf, inputTypeAt, readForm } from '../push/form.js';
import { lokationIdIn } from '../search/filters.js';
import { formatDate, parseDate } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { CLEARING } from './list.js';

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

const RAISE = gql(`mutation Raise($input: AnfrageInput!) { raiseAnfrage(input: $input) { id } }`);

export function RaiseDrawer({
  preset,
  onClose,
  onRaised,
}: Partial<Props> & Pick<Props, 'onRaised'> & { onClose(): void }): ReactNode {
  return (
    <SideDrawer opened={preset !== undefined} onClose={onClose} title={t('Anfrage stellen', 'Raise an Anfrage')}>
      {preset && <ChooseObject preset={preset} onRaised={onRaised} />}
    </SideDrawer>
  );
}

function ChooseObject({ preset, onRaised }: Props): ReactNode {
  const { catalogue } = useHub();
  const [text, setText] = useState(preset.id ?? '');
  const id = lokationIdIn(text);
  const query = useQuery({
    queryKey: ['lokation', id, 'to ask about'],
    enabled: Boolean(id),
    queryFn: () => loadSlices(catalogue, id!),
  });
  return (
    <Stack>
      <TextInput
        label={t('ID der Lokation', 'ID of the Lokation')}
        value={text}
        data-autofocus
        error={query.data === null && t('Sie sehen keine Lokation mit dieser ID.', 'You see no Lokation with this ID.')}
        onChange={(event) => setText(event.currentTarget.value)}
      />
      {id && (
        <Loaded query={query}>
          {(known) => known && <RaiseForm key={id} id={id} {...known} preset={preset} onRaised={onRaised} />}
        </Loaded>
      )}
    </Stack>
  );
}

function RaiseForm({
  id,
  kind,
  slices,
  preset,
  onRaised,
}: Props & { id: string; kind: Kind; slices: readonly Slice[] }): ReactNode {
  const { viewer } = useHub();
  const client = useQueryClient();
  const choices = choicesOf(kind).filter((one) => {
    const { berechtigt } = kind.stammdaten.find((each) => each.path === one)!;
    return berechtigt.some(
      ({ rolle, pruefidentifikatoren }) =>
        pruefidentifikatoren.length > 0 && (viewer.operator || rolle === viewer.rolle),
    );
  });
  const [fields, setFields] = useState({
    from: formatDate(parseInstant(preset.from ?? '') ?? Date.now()),
    until: '',
    sender: viewer.operator ? '' : undefined,
  });
  const [path, setPath] = useState(choices.find((one) => one === preset.path));
  const [compares, setCompares] = useState(preset.path !== undefined);
  const [edited, setEdited] = useState<Draft>();
  const [tried, setTried] = useState(false);
  const raise = useMutation({
    mutationFn: async (input: AnfrageInput) => (await graphql(RAISE, { input })).raiseAnfrage,
    onSuccess: async ([first]) => {
      await client.invalidateQueries({ queryKey: [CLEARING] });
      onRaised(first!.id);
    },
  });

  const from = parseDate(fields.from);
  const slice = slices.find((each) => contains(each, parseInstant(from ?? '') ?? NaN));
  const draft = path && (edited ?? draftOf(inputTypeAt(kind, path), slice && valueAt(slice.values, path)));
  const values = path ? { [path]: compares ? null : draft! } : {};
  const { input, errors: found } = readForm({ ...fields, vorgangsnummer: '-', values }, kind, id);
  const errors: DraftErrors = tried ? found : new Map();

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    setTried(true);
    if (found.size > 0) return;
    const asked: Pick<AnfrageInput, 'compare' | 'erwartet'> = compares
      ? { compare: { stammdaten: [path!], from: from! } }
      : { erwartet: input.zeitscheiben };
    raise.mutate({ lokationId: id, sender: fields.sender, ...asked });
  }

  const date = (name: 'from' | 'until', label: string, placeholder?: string): ReactNode => (
    <DateField
      label={label}
      placeholder={placeholder}
      value={fields[name]}
      error={errors.get(name)}
      onChange={(value) => setFields({ ...fields, [name]: value })}
    />
  );
  return (
    <form onSubmit={submit}>
      <Stack>
        <Group grow align="flex-start">
          {date('from', t('Ab', 'From'))}
          {!compares && date('until', t('Bis (0:00 Uhr)', 'Until (00:00)'), t('offen', 'open'))}
          {viewer.operator && (
            <TextInput
              label="Berechtigter (MP-ID)"
              value={fields.sender}
              error={errors.get('sender')}
              onChange={(event) => setFields({ ...fields, sender: event.currentTarget.value })}
            />
          )}
        </Group>
        <Select
          label="Stammdatum"
          searchable
          data={choices
            .map((value) => ({ value, label: labelOf(value) }))
            .sort((a, b) => a.label.localeCompare(b.label, 'de'))}
          value={path ?? null}
          error={errors.get('values')}
          onChange={(chosen) => {
            setPath(chosen ?? undefined);
            setEdited(undefined);
          }}
        />
        <Checkbox
          label={t(
            'Keinen Wert nennen, nur meinen Datenstand prüfen lassen',
            'Name no value, and only have my copy checked',
          )}
          checked={compares}
          onChange={(event) => setCompares(event.currentTarget.checked)}
        />
        {path && !compares && (
          <DraftField
            label={t('Erwarteter Wert', 'Expected value')}
            type={inputTypeAt(kind, path)}
            place={`values.${path}`}
            draft={draft!}
            errors={errors}
            onChange={setEdited}
          />
        )}
        {raise.error && <Failure error={raise.error} />}
        <Group justify="space-between">
          <Text size="sm" c="dimmed">
            {t('Eine Anfrage ändert keinen Wert.', 'An Anfrage changes no value.')}
          </Text>
          <Button type="submit" loading={raise.isPending}>
            {t('Anfrage senden', 'Send the Anfrage')}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
