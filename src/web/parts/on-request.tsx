import { Box } from '@mantine/core';
import { useState, type ReactNode } from 'react';

/** What few need to see, folded away under its label. It is drawn only once it is opened. */
export function OnRequest(props: { label: string; opened?: boolean; children: ReactNode }): ReactNode {
  const [chosen, setChosen] = useState<boolean>();
  const opened = chosen ?? props.opened ?? false;
  return (
    <details open={opened} onToggle={({ currentTarget }) => currentTarget.open !== opened && setChosen(!opened)}>
      {/* A dialog's focus trap knows a summary as a stop only by its tabIndex. */}
      <Box component="summary" tabIndex={0} fz="xs" w="fit-content" style={{ cursor: 'pointer' }}>
        {props.label}
      </Box>
      {opened && <Box mt={4}>{props.children}</Box>}
    </details>
  );
}
