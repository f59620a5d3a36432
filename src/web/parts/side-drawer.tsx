import { Drawer } from '@mantine/core';
import type { ReactNode } from 'react';

export function SideDrawer(props: {
  opened: boolean;
  onClose(): void;
  title: string;
  size?: number;
  /** False where a dialog takes over from the drawer. */
  returnFocus?: boolean;
  children: ReactNode;
}): ReactNode {
  return <Drawer position="right" size="lg" {...props} />;
}
