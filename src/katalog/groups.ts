/** What a segment group says of its data (UTILMD AHB Strom 2.1, §5.4.4). Only valid data changes a value. */
export const QUALITIES = ['GUELTIG', 'ERWARTET', 'IM_SYSTEM_VORHANDEN', 'INFORMATIV'] as const;
export type Quality = (typeof QUALITIES)[number];

export interface Group {
  /** The qualifiers that replace the valid one: erwartet, im System vorhanden and, where there is one, informativ. */
  others: readonly string[];
  /** The group comes once for each item of a list, where others come once for each period. */
  repeats?: boolean;
  /** The group is written even when it holds no value. */
  always?: boolean;
}

const once = (...others: string[]): Group => ({ others });
const always = (...others: string[]): Group => ({ others, always: true });
const each = (...others: string[]): Group => ({ others, repeats: true });

/** The groups that hold Stammdaten, by their opening segment for valid data, in the order of the MIG. */
export const GROUPS = {
  /** The segments of the Vorgang itself, which belong to no period. */
  IDE: once(),
  'RFF+Z50': once('Z51', 'Z52'),
  'SEQ+Z51': always('ZA9', 'ZB0', 'ZD7'),
  'SEQ+Z71': always('ZH1', 'ZH2'),
  'SEQ+Z57': each('ZA7', 'ZA8', 'ZD9'),
  'SEQ+Z60': each('ZG8', 'ZG9', 'ZE0'),
  'SEQ+Z01': always('Z80', 'Z81', 'Z98'),
  'SEQ+Z45': each('Z82', 'Z83', 'ZE1'),
  'SEQ+Z84': each('Z96', 'Z97'),
  'SEQ+Z76': each('ZC5', 'ZC6'),
  'SEQ+Z02': each('ZA1', 'ZA2', 'ZE3'),
  'SEQ+Z59': each('ZB5', 'ZB6', 'ZE4'),
  'SEQ+Z44': each('ZD1', 'ZD2', 'ZE5'),
  'SEQ+Z40': once('ZD3', 'ZD4', 'ZE6'),
  'SEQ+ZH6': once('ZH7', 'ZH8', 'ZH9'),
  'SEQ+Z15': always('Z94', 'Z95', 'ZE7'),
  'SEQ+Z17': each('Z99', 'ZA0', 'ZE9'),
  'SEQ+Z52': always('ZG4', 'ZG5', 'ZF0'),
  'SEQ+Z62': always('ZB1', 'ZB2', 'ZF1'),
  'SEQ+Z61': each('ZB3', 'ZB4', 'ZF2'),
  'SEQ+Z18': always('ZG6', 'ZG7', 'ZF3'),
  'SEQ+Z03': each('ZA3', 'ZA4', 'ZF5'),
  'SEQ+Z20': each('ZA5', 'ZA6', 'ZF6'),
  'SEQ+Z04': each('ZB9', 'ZC0', 'ZF7'),
  'SEQ+Z05': each('ZB7', 'ZB8', 'ZF8'),
  'SEQ+Z06': each('ZC1', 'ZC2', 'ZF9'),
  'SEQ+Z13': each('ZC3', 'ZC4', 'ZG0'),
  'SEQ+Z14': each('ZH3', 'ZH4'),
  'SEQ+Z21': once('Z85', 'Z86', 'ZG1'),
  'SEQ+Z08': once('Z87', 'Z88', 'ZG2'),
  'SEQ+Z38': once('Z89', 'Z90', 'ZG3'),
  'SEQ+Z75': once('Z92', 'Z93'),
  'NAD+Z09': once('Z47', 'Z48', 'Z65'),
  'NAD+Z04': once('Z49', 'Z50', 'Z66'),
  'NAD+Z07': once('Z39', 'Z40'),
  'NAD+Z08': once('Z41', 'Z42'),
  'NAD+Z25': once('Z51', 'Z52', 'Z67'),
  'NAD+Z26': once('Z53', 'Z54', 'Z68'),
  'NAD+EO': once('Z55', 'Z56', 'Z69'),
  'NAD+DDO': once('Z57', 'Z58', 'Z70'),
  'NAD+VY': once('VY', 'VY'),
  'NAD+DP': once('Z59', 'Z60', 'Z63'),
  'NAD+Z03': once('Z43', 'Z44', 'Z64'),
  'NAD+Z05': once('Z45', 'Z46'),
} as const satisfies Record<string, Group>;

export type GroupKey = keyof typeof GROUPS;
export const GROUP_KEYS = Object.keys(GROUPS) as readonly GroupKey[];

/** The qualifier that opens a group in one quality, or undefined where the group does not exist in that quality. */
export function qualifierOf(key: GroupKey, quality: Quality): string | undefined {
  return [key.slice(4), ...GROUPS[key].others][QUALITIES.indexOf(quality)];
}
