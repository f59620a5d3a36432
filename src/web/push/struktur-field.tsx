import { CloseButton, Group, MultiSelect, NativeSelect, Select, Stack, TextInput } from '@mantine/core';
import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { BUENDELSTRUKTUREN } from '../../katalog/buendelstrukturen.js';
import { SHORT_NAMES } from '../../katalog/market.js';
import { language, t } from '../text/language.js';
import { idsOf, isSpare, newMitglied, openRoles, aboutRole, upstreamChoices, type Mitglied } from './buendel.js';
import { tidyId, type Marks } from './draft.js';
import { GroupError } from './group-error.js';

export function strukturOptions(): { value: string; label: string }[] {
  return BUENDELSTRUKTUREN.map(({ struktur, label }) => ({ value: struktur, label: label[language.get()] }));
}

/** "Erzeugung (MaLo)". */
export function roleLabel(member: Pick<Mitglied, 'rolle'>): string {
  const { label, objekttyp } = aboutRole(member);
  return `${label[language.get()]} (${SHORT_NAMES[objekttyp]})`;
}

interface Props {
  struktur: string;
  mitglieder: readonly Mitglied[];
  /** The place of the list of members. */
  place: string;
  errors: Marks;
  onChange(mitglieder: Mitglied[]): void;
  /** Further controls below a member's ID. */
  below?(index: number): ReactNode;
}

/** The members of a standard structure, each under the name of its role. */
export function MitgliederField({ struktur, mitglieder, place, errors, onChange, below }: Props): ReactNode {
  const malos = idsOf(mitglieder.filter((one) => aboutRole(one).objekttyp === 'MARKTLOKATION'));
  const adding = t('Mitglied hinzufügen', 'Add a member');
  return (
    <Stack gap="xs">
      {mitglieder.map((member, index) => {
        const peers = mitglieder.filter(({ rolle }) => rolle === member.rolle);
        const label = roleLabel(member) + (peers.length > 1 ? ` ${peers.indexOf(member) + 1}` : '');
        const change = (part: Partial<Mitglied>): void => onChange(mitglieder.with(index, { ...member, ...part }));
        const errorAt = (name: string): string | undefined => errors.get(`${place}.${index}.${name}`);
        const upstream = upstreamChoices(struktur, mitglieder, member);
        return (
          <Stack key={index} gap={6} role="group" aria-label={label} className="member">
            <Group align="flex-start" gap="xs">
              <TextInput
                label={label}
                w={460}
                maw="100%"
                withAsterisk
                autoComplete="off"
                placeholder={`${SHORT_NAMES[aboutRole(member).objekttyp]}-ID`}
                value={member.lokationId}
                error={errorAt('lokationId') ?? errorAt('rolle') ?? (upstream[0] ? undefined : errorAt('vorgelagert'))}
                onChange={({ currentTarget }) => onChange(renamed(mitglieder, index, tidyId(currentTarget.value)))}
              />
              {upstream.length > 0 && (
                <NativeSelect
                  label={t('Liegt hinter', 'Lies behind')}
                  data={['', ...upstream]}
                  value={member.vorgelagert}
                  error={errorAt('vorgelagert')}
                  onChange={(event) => change({ vorgelagert: event.currentTarget.value })}
                />
              )}
              {member.rolle === 'STEUERUNG' && malos.length > 1 && (
                <MultiSelect
                  label={t('Steuert die MaLos', 'Controls the MaLos')}
                  placeholder={member.marktlokationen[0] ? '' : t('die der Anlagen', 'those of the plants')}
                  data={malos}
                  value={member.marktlokationen}
                  error={errorAt('marktlokationen')}
                  onChange={(marktlokationen) => change({ marktlokationen })}
                />
              )}
              {isSpare(struktur, mitglieder, member) && (
                <CloseButton
                  mt={29}
                  aria-label={t(`${label} entfernen`, `Remove ${label}`)}
                  onClick={() => onChange(renamed(mitglieder, index, '').toSpliced(index, 1))}
                />
              )}
            </Group>
            {below?.(index)}
          </Stack>
        );
      })}
      <Select
        key={mitglieder.length}
        w={460}
        maw="100%"
        size="xs"
        aria-label={adding}
        placeholder={adding}
        leftSection={<Plus size={14} />}
        data={openRoles(struktur, mitglieder).map((rolle) => ({ value: rolle, label: roleLabel({ rolle }) }))}
        value={null}
        onChange={(rolle) => rolle && onChange([...mitglieder, newMitglied(rolle)])}
      />
      <GroupError errors={errors} place={place} parts={[...mitglieder.keys()]} />
    </Stack>
  );
}

/** Gives a member another ID. What referred to it follows, as those references may not be on the screen. */
function renamed(mitglieder: readonly Mitglied[], index: number, lokationId: string): Mitglied[] {
  const old = mitglieder[index]!.lokationId;
  const follow = (id: string): string => (id !== '' && id === old ? lokationId : id);
  return mitglieder.map((one, at) => ({
    ...one,
    lokationId: at === index ? lokationId : one.lokationId,
    vorgelagert: follow(one.vorgelagert),
    marktlokationen: one.marktlokationen.map(follow).filter(Boolean),
  }));
}
