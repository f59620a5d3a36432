import { Group, Stack, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import type { ReactNode } from 'react';

interface Props {
  title: string;

  lead?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, lead, actions, children }: Props): ReactNode {
  useDocumentTitle(`${title} · Stammdaten-Hub`);
  return (
    <Stack gap="md" maw={1500} mx="auto">
      <Group justify="space-between" align="flex-start">
        <div>
          <Title order={1} size="h3" className="breakable">
            {title}
          </Title>
          <Text c="dimmed" size="sm" mt={2} component="div">
            {lead}
          </Text>
        </div>
        <Group gap="xs">{actions}</Group>
      </Group>
      {children}
    </Stack>
  );
}
