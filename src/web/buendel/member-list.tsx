import { Button, Group, Pagination, Stack, Text, TextInput } from '@mantine/core';
import { Search, X } from 'lucide-react';
import { useMemo, useState, type ReactNode, type Ref } from 'react';
import { spellOutUmlauts } from '../../katalog/search.js';
import { describeHit } from '../parts/hits.js';
import { lokationPath } from '../parts/links.js';
import { HitTable } from '../search/hit-table.js';
import { formatCount } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import type { BuendelMember } from './members.js';

const PAGE_SIZE = 20;

const plain = (text: string): string => spellOutUmlauts(text.toLowerCase());

interface Props {
  members: readonly BuendelMember[];
  /** Set where `members` are those of one group. */
  onShowAll?(): void;
  ref: Ref<HTMLInputElement>;
}

/** The members of a large bundle, those that depart from the Codeliste first. `ref` is that of its search field. */
export function MemberList({ members, onShowAll, ref }: Props): ReactNode {
  const [{ text, page }, setView] = useState({ text: '', page: 1 });
  const rows = useMemo(
    () =>
      members
        .toSorted((a, b) => b.departures.length - a.departures.length || a.id.localeCompare(b.id))
        .map((member) => ({
          ...member,
          words: plain(`${member.id} ${describeHit(member.hit)} ${member.partner ?? ''}`),
        })),
    [members],
  );
  // A short number is a flat's or a house's, and would be found inside nearly every ID.
  const tests = plain(text)
    .split(/[\s,.]+/)
    .map(
      (word) => (words: string) =>
        /^\d{1,3}$/.test(word) ? new RegExp(`\\b${word}\\b`).test(words) : words.includes(word),
    );
  const found = rows.filter(({ words }) => tests.every((test) => test(words)));
  const pages = Math.ceil(found.length / PAGE_SIZE);
  const current = Math.max(1, Math.min(page, pages));
  const shown = found.slice((current - 1) * PAGE_SIZE, current * PAGE_SIZE);
  const [count, all] = [formatCount(found.length), formatCount(members.length)];
  return (
    <Stack gap="xs">
      <Group gap="sm">
        <TextInput
          ref={ref}
          w={320}
          maw="100%"
          aria-label={t('Im Bündel finden', 'Find in the bundle')}
          placeholder={t('Im Bündel: ID, Zusatz, Kunde, Zähler', 'In the bundle: ID, flat, customer, meter')}
          leftSection={<Search size={15} />}
          value={text}
          onChange={(event) => setView({ text: event.currentTarget.value, page: 1 })}
        />
        <Text size="sm" role="status">
          {text ? t(`${count} von ${all} Lokationen`, `${count} of ${all} Lokationen`) : `${all} Lokationen`}
        </Text>
        {onShowAll && (
          <Button size="xs" variant="light" rightSection={<X size={14} />} onClick={onShowAll}>
            {t('Nur diese Gruppe', 'Only this group')}: {labelOf(members[0]!.objekttyp)}
          </Button>
        )}
      </Group>
      {shown.length > 0 && (
        <HitTable
          hits={shown.map(({ hit }) => hit)}
          label={t('Lokationen des Bündels', 'Members of the bundle')}
          pathOf={({ lokationId }) => lokationPath(lokationId)}
          noteOf={({ lokationId }) =>
            shown.some(({ id, departures }) => id === lokationId && departures.length > 0) && (
              <Text size="xs" c="var(--mantine-color-error)">
                {t('Abweichung', 'Departure')}
              </Text>
            )
          }
        />
      )}
      <Pagination
        size="sm"
        hideWithOnePage
        total={pages}
        value={current}
        onChange={(chosen) => setView({ text, page: chosen })}
        getControlProps={(control) => ({
          'aria-label': control === 'next' ? t('Nächste Seite', 'Next page') : t('Vorige Seite', 'Previous page'),
        })}
      />
    </Stack>
  );
}
