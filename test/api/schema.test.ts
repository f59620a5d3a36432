import { readFile } from 'node:fs/promises';
import {
  buildSchema,
  findBreakingChanges,
  findDangerousChanges,
  isInputObjectType,
  isObjectType,
  getNamedType,
} from 'graphql';
import { expect, test } from 'vitest';
import { typeName } from '../../src/domain/nest.js';
import { STAMMDATEN } from '../../src/katalog/stammdaten/index.js';
import { printSdl, schema } from '../support/schema.js';
import { describeWithShared } from '../support/shared.js';

test('schema/schema.graphql is current; `npm run schema` writes it', async () => {
  await expect(printSdl()).toMatchFileSnapshot('../../schema/schema.graphql');
});

test('every Stammdatum of the catalogue can be read and pushed under its path', () => {
  const has = (name, path) =>
    path.split('.').reduce((type, field) => {
      const found = (isObjectType(type) || isInputObjectType(type)) && type.getFields()[field];
      return found ? getNamedType(found.type) : undefined;
    }, schema.getType(name));
  const missing = STAMMDATEN.filter(({ objekttyp, path }) => {
    return !has(typeName(objekttyp), path) || !has(`${typeName(objekttyp)}Input`, path);
  });
  expect(missing.map(({ path }) => path)).toEqual([]);
});

test('no object has a field `id`, by which a client cache would merge its slices', () => {
  const types = schema.getPossibleTypes(schema.getType('Lokation') as any);
  expect(types.map((type) => 'id' in type.getFields())).toEqual(Array(6).fill(false));
});

describeWithShared('contract.graphql', 'the contract', (path) => {
  test('every operation that is valid for it is valid here, with the same defaults', async () => {
    const contract = buildSchema(await readFile(path, 'utf8'));
    const ours = buildSchema(printSdl());
    expect(findBreakingChanges(contract, ours)).toEqual([]);
    expect(findDangerousChanges(contract, ours).filter(({ type }) => type === 'ARG_DEFAULT_VALUE_CHANGE')).toEqual([]);
  });
});
