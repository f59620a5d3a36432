/** The edition of the BO4E schemas that we write. */
export const BO4E_VERSION = '202607.1.0';

export interface Bo4e {
  readonly _typ: string;
  readonly _version: string;
  readonly [field: string]: unknown;
}

/** A business object or a component, without the fields that have no value. */
export function shape(typ: string, fields: Record<string, unknown>): Bo4e {
  const given = Object.entries(fields).filter(
    ([, value]) => value !== undefined && value !== null && !(Array.isArray(value) && value.length === 0),
  );
  return { _typ: typ, _version: BO4E_VERSION, ...Object.fromEntries(given) };
}

/** BO4E's name for a value of one of our enums. Undefined where BO4E has none. */
export function translate<Name extends string>(
  name: Name | undefined,
  names: { readonly [Each in Name]?: string },
): string | undefined {
  return name === undefined ? undefined : names[name];
}
