import { Button, CloseButton, Fieldset, Group, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { t } from '../text/language.js';
import { idsOf, mitgliederFor, type BuendelDraft, type Position, type StrukturDraft } from './buendel.js';
import { tidyId, type Marks } from './draft.js';
import { GroupError } from './group-error.js';
import { MitgliederField, strukturOptions } from './struktur-field.js';

interface Props<Value> {
  place: string;
  draft: Value;
  errors: Marks;
  onChange(draft: Value): void;
}

/** A block of flats has a structure for each. Beyond this many, each is one line until it is opened. */
const ALL_OPEN = 3;

/** A Lokationsbündel as standard structures with their members by role. */
export function BuendelField(props: Props<BuendelDraft> & { label: string }): ReactNode {
  const { label, place, draft, errors } = props;
  const { strukturen } = draft;
  const [opened, setOpened] = useState<number>();
  const set = (changed: StrukturDraft[]): void => props.onChange({ ...draft, strukturen: changed });

  function add(): void {
    setOpened(strukturen.length);
    set([...strukturen, { struktur: 'STANDARD', mitglieder: mitgliederFor('STANDARD', []), code: '', positionen: [] }]);
  }

  return (
    <Fieldset legend={label} className="wide">
      <Stack gap="sm" align="stretch">
        {strukturen.map((one, index) => {
          const at = `${place}.strukturen.${index}`;
          const open = strukturen.length <= ALL_OPEN || opened === index || errors.get(at);
          return (
            <Group key={index} align="flex-start" wrap="nowrap" gap="xs">
              <div className="grow">
                {open ? (
                  <Struktur place={at} draft={one} errors={errors} onChange={(to) => set(strukturen.with(index, to))} />
                ) : (
                  <Button size="compact-sm" variant="subtle" fw={400} onClick={() => setOpened(index)}>
                    {idsOf([...one.mitglieder, ...one.positionen]).join(', ')}
                  </Button>
                )}
              </div>
              {open && (
                <CloseButton
                  mt={29}
                  aria-label={t(`Struktur ${index + 1} entfernen`, `Remove structure ${index + 1}`)}
                  onClick={() => set(strukturen.toSpliced(index, 1))}
                />
              )}
            </Group>
          );
        })}
        <Group>
          <Button size="xs" variant="light" leftSection={<Plus size={14} />} onClick={add}>
            {strukturen.length === 0
              ? t('Struktur wählen', 'Choose a structure')
              : t('Weitere Struktur am selben Netzanschluss', 'Another structure at the same connection')}
          </Button>
        </Group>
      </Stack>
      <GroupError errors={errors} place={place} parts={[...strukturen.keys()].map((index) => `strukturen.${index}`)} />
    </Fieldset>
  );
}

function Struktur({ place, draft, errors, onChange }: Props<StrukturDraft>): ReactNode {
  const { struktur, mitglieder, positionen } = draft;

  function choose(chosen: string): void {
    if (chosen)
      return onChange({ struktur: chosen, mitglieder: mitgliederFor(chosen, mitglieder), code: '', positionen: [] });
    const loose = mitglieder.map(({ rolle: _rolle, ...member }) => ({ ...member, objektcode: '', objekttyp: '' }));
    onChange({ struktur: '', mitglieder: [], code: '', positionen: loose });
  }

  return (
    <Stack gap="xs">
      <NativeSelect
        label={t('Struktur', 'Structure')}
        data={[...strukturOptions(), { value: '', label: t('Keine Standardstruktur', 'No standard structure') }]}
        value={struktur}
        onChange={(event) => choose(event.currentTarget.value)}
      />
      {struktur ? (
        <MitgliederField
          {...{ struktur, mitglieder, errors }}
          place={`${place}.mitglieder`}
          onChange={(changed) => onChange({ struktur, mitglieder: changed, code: '', positionen: [] })}
        />
      ) : (
        <Positionen
          place={`${place}.positionen`}
          draft={positionen}
          errors={errors}
          onChange={(changed) => onChange({ ...draft, positionen: changed })}
        />
      )}
      <GroupError errors={errors} place={place} parts={[struktur ? 'mitglieder' : 'positionen']} />
    </Stack>
  );
}

/** The members of a structure that no standard fits: each says what lies before it. */
function Positionen({ place, draft, errors, onChange }: Props<Position[]>): ReactNode {
  const blank: Position = { lokationId: '', objektcode: '', objekttyp: '', vorgelagert: '', marktlokationen: [] };
  return (
    <Stack gap="xs" align="flex-start">
      <Text size="sm" c="dimmed">
        {t('Die Art jedes Mitglieds folgt aus seiner ID.', 'The type of each member follows from its ID.')}
      </Text>
      {draft.map((position, index) => {
        const label = t(`Mitglied ${index + 1}`, `Member ${index + 1}`);
        const change = (part: Partial<Position>): void => onChange(draft.with(index, { ...position, ...part }));
        const others = draft.filter((other) => other !== position);
        return (
          <Group key={index} align="flex-start" gap="xs" role="group" aria-label={label}>
            <TextInput
              label={label}
              w={340}
              value={position.lokationId}
              error={errors.get(`${place}.${index}`) ?? errors.get(`${place}.${index}.lokationId`)}
              onChange={(event) => change({ lokationId: tidyId(event.currentTarget.value) })}
            />
            <NativeSelect
              label={t('Liegt hinter', 'Lies behind')}
              data={['', ...idsOf([...others, { lokationId: position.vorgelagert }])]}
              value={position.vorgelagert}
              onChange={(event) => change({ vorgelagert: event.currentTarget.value })}
            />
            <CloseButton
              mt={29}
              aria-label={t(`${label} entfernen`, `Remove ${label}`)}
              onClick={() => onChange(others)}
            />
          </Group>
        );
      })}
      <Button size="xs" variant="subtle" leftSection={<Plus size={14} />} onClick={() => onChange([...draft, blank])}>
        {t('Mitglied hinzufügen', 'Add a member')}
      </Button>
      <GroupError errors={errors} place={place} parts={[...draft.keys()]} />
    </Stack>
  );
}
