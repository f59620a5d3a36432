/** The characters that give an interchange its structure (ISO 9735, service string advice). */
export interface ServiceCharacters {
  /** The service characters as a UNA of nine characters, whether or not the interchange had one. */
  readonly una: string;
  readonly component: string;
  readonly element: string;
  readonly decimalMark: string;
  /** Empty where the UNA has a space in its place, which means that none is used. */
  readonly release: string;
  readonly terminator: string;
}

export const UNA_LENGTH = 9;

export const DEFAULT_SERVICE: ServiceCharacters = {
  una: "UNA:+.? '",
  component: ':',
  element: '+',
  decimalMark: '.',
  release: '?',
  terminator: "'",
};

// Punctuation, or the information separators that syntax level B uses.
// oxlint-disable-next-line no-control-regex
const SEPARATOR = /^[!-/:-@[-`{-~\x1c-\x1f\xa1-\xbf]$/;

/** Reads a UNA. Undefined unless its characters can be told from each other and from data. */
export function parseServiceString(una: string): ServiceCharacters | undefined {
  if (una === DEFAULT_SERVICE.una) return DEFAULT_SERVICE;
  if (una.length !== UNA_LENGTH || !una.startsWith('UNA')) return undefined;
  const [component = '', element = '', decimalMark = '', given = '', reserved = '', terminator = ''] = una.slice(3);
  const release = given === ' ' ? '' : given;
  const separators = [component, element, terminator, ...release];
  const usable =
    separators.every((separator) => SEPARATOR.test(separator)) &&
    new Set([...separators, decimalMark]).size === separators.length + 1 &&
    (decimalMark === '.' || decimalMark === ',') &&
    (reserved === ' ' || SEPARATOR.test(reserved));
  return usable ? { una, component, element, decimalMark, release, terminator } : undefined;
}
