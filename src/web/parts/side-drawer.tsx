import { Drawer } from '@mantine/core';
import type { ReactNode } from 'react';
import { t } from '../text/language.js';

export function SideDrawer(props: {
  opened: boolean;
  onClose(): void;
  title: string;
  size?: number;
  children: ReactNode;
}): ReactNode {
  return <Drawer position="right" size="lg" closeButtonProps={{ 'aria-label': t('Schließen', 'Close') }} {...props} />;
}
