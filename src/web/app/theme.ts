import { createTheme, darken, type CSSVariablesResolver, type MantineThemeOverride } from '@mantine/core';
import { t } from '../text/language.js';

const fontFamily = "'Inter Variable', system-ui, sans-serif";

/** The theme in the chosen language. */
export const theme = (): MantineThemeOverride =>
  createTheme({
    primaryColor: 'indigo',
    primaryShade: 8,
    defaultRadius: 'md',
    respectReducedMotion: true,
    fontFamily,
    headings: { fontFamily, fontWeight: '650' },
    components: {
      Checkbox: { defaultProps: { radius: 'sm' } },
      CloseButton: { defaultProps: { 'aria-label': t('Schließen', 'Close') } },
      Paper: { defaultProps: { withBorder: true } },
      Badge: { defaultProps: { variant: 'light', radius: 'sm', tt: 'none', fw: 600, miw: 'max-content' } },
      Table: { defaultProps: { verticalSpacing: 'xs', horizontalSpacing: 'md' } },
    },
  });

/** Mantine's own grey is too pale for small text, and so are its colours on a tinted badge. */
export const cssVariablesResolver: CSSVariablesResolver = ({ colors }) => ({
  variables: {},
  light: {
    ...Object.fromEntries(
      Object.entries(colors).map(([name, shades]) => [`--mantine-color-${name}-light-color`, darken(shades[9], 0.2)]),
    ),
    '--mantine-color-dimmed': '#5f6874',
    '--mantine-color-placeholder': '#7b8490',
    '--mantine-color-error': '#c92a2a',
  },
  dark: { '--mantine-color-dimmed': '#a6a7ab', '--mantine-color-placeholder': '#8e9096' },
});
