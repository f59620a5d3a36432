import { ActionIcon, Group, SegmentedControl, useComputedColorScheme, useMantineColorScheme } from '@mantine/core';
import { Moon, Sun } from 'lucide-react';
import type { ReactNode } from 'react';
import { language, t, type Language } from '../text/language.js';

export function Preferences(): ReactNode {
  const { setColorScheme } = useMantineColorScheme();
  const dark = useComputedColorScheme() === 'dark';
  return (
    <Group gap="xs" justify="space-between">
      <SegmentedControl
        size="xs"
        aria-label={t('Sprache', 'Language')}
        value={language.get()}
        onChange={(chosen) => language.set(chosen as Language)}
        data={[
          { value: 'de', label: 'Deutsch' },
          { value: 'en', label: 'English' },
        ]}
      />
      <ActionIcon
        variant="subtle"
        color="gray"
        aria-label={dark ? t('Helle Darstellung', 'Light theme') : t('Dunkle Darstellung', 'Dark theme')}
        onClick={() => setColorScheme(dark ? 'light' : 'dark')}
      >
        {dark ? <Sun size={16} /> : <Moon size={16} />}
      </ActionIcon>
    </Group>
  );
}
