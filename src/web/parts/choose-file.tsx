import { Button, FileButton } from '@mantine/core';
import type { ReactNode } from 'react';

interface Props {
  /** What the file is. */
  name: string;
  accept?: string;
  onChoose(file: File): void;
  children: ReactNode;
}

export function ChooseFile({ name, accept, onChoose, children }: Props): ReactNode {
  return (
    <FileButton
      accept={accept}
      onChange={(file) => file && onChoose(file)}
      // A browser reports no change when the same file is chosen again, as it is after mending it.
      inputProps={{ 'aria-label': name, onClick: ({ currentTarget }) => void (currentTarget.value = '') }}
    >
      {(props) => (
        <Button {...props} size="xs" variant="default">
          {children}
        </Button>
      )}
    </FileButton>
  );
}
