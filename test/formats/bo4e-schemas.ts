import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { expect } from 'vitest';
import { BO4E_VERSION } from '../../src/formats/bo4e/shape.js';

const BASE = `https://raw.githubusercontent.com/BO4E/BO4E-Schemas/v${BO4E_VERSION}/src/bo4e_schemas/`;
const NAMES = [
  'Marktlokation',
  'Messlokation',
  'Netzlokation',
  'TechnischeRessource',
  'SteuerbareRessource',
  'Lokationszuordnung',
];

/** Validates against the schemas in a folder, to which their URLs are resolved. Nothing is fetched. */
export function bo4eValidator(folder: string) {
  const loadSchema = async (url: string) => {
    expect(url.startsWith(BASE), url).toBe(true);
    const schema = JSON.parse(readFileSync(join(folder, url.slice(BASE.length)), 'utf8'));
    // BO4E allows any further field, so a mistyped one would pass.
    return schema.properties ? { ...schema, additionalProperties: false } : schema;
  };
  const ajv = new Ajv({
    loadSchema,
    strict: false,
    inlineRefs: false,
    formats: { decimal: true },
    code: { optimize: false },
  });
  addFormats.default(ajv);
  const validators = new Map<string, ReturnType<typeof ajv.compileAsync>>();
  return async (object: any) => {
    const name = NAMES.find((each) => each.toUpperCase() === object._typ)!;
    if (!validators.has(name)) validators.set(name, ajv.compileAsync({ $ref: `${BASE}bo/${name}.json` }));
    const validate = await validators.get(name)!;
    return validate(JSON.parse(JSON.stringify(object)))
      ? []
      : validate.errors!.map((e) => `${e.instancePath} ${e.message}`);
  };
}
