import { ActionIcon, Button, Fieldset, Group, Input, NativeSelect, Stack, TextInput } from '@mantine/core';
import { getNamedType, isEnumType, isInputObjectType, isNonNullType, type GraphQLType } from 'graphql';
import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { itemTypeOf } from '../hub/values.js';
import { DateField } from '../parts/date-field.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { draftOf, typeInForm, type Draft, type DraftErrors } from './draft.js';

interface Props {
  label: string;
  type: GraphQLType;
  place: string;
  draft: Draft;
  errors: DraftErrors;
  onChange(draft: Draft): void;
}

/** The controls for a value of any GraphQL input type. */
export function DraftField(props: Props): ReactNode {
  if (itemTypeOf(props.type)) return <ListField {...props} />;
  return isInputObjectType(getNamedType(props.type)) ? <RecordField {...props} /> : <LeafField {...props} />;
}

function ListField({ label, type, place, draft, errors, onChange }: Props): ReactNode {
  const items = draft as readonly Draft[];
  const itemType = itemTypeOf(type)!;
  return (
    <Fieldset legend={label} className="wide">
      <Stack gap="xs">
        {items.map((item, index) => (
          <Group key={index} align="flex-end" wrap="nowrap" gap="xs">
            <div className="grow">
              <DraftField
                label={`${label} ${index + 1}`}
                type={itemType}
                place={`${place}.${index}`}
                draft={item}
                errors={errors}
                onChange={(changed) => onChange(items.with(index, changed))}
              />
            </div>
            <ActionIcon
              size="input-sm"
              variant="subtle"
              color="gray"
              aria-label={t(`${label} ${index + 1} entfernen`, `Remove ${label} ${index + 1}`)}
              onClick={() => onChange(items.toSpliced(index, 1))}
            >
              <Trash2 size={16} />
            </ActionIcon>
          </Group>
        ))}
        <Group>
          <Button
            size="xs"
            variant="light"
            leftSection={<Plus size={14} />}
            onClick={() => onChange([...items, draftOf(itemType)])}
          >
            {t('Eintrag hinzufügen', 'Add an entry')}
          </Button>
          {errors.has(place) && <Input.Error>{errors.get(place)}</Input.Error>}
        </Group>
      </Stack>
    </Fieldset>
  );
}

function RecordField({ label, type, place, draft, errors, onChange }: Props): ReactNode {
  const named = getNamedType(type);
  const record = draft as Readonly<Record<string, Draft>>;
  return (
    <Fieldset legend={label} className="wide">
      <div className="form-grid">
        {Object.values(isInputObjectType(named) ? named.getFields() : {}).map((field) => (
          <DraftField
            key={field.name}
            label={labelOf(field.name)}
            type={typeInForm(field)}
            place={`${place}.${field.name}`}
            draft={record[field.name]!}
            errors={errors}
            onChange={(changed) => onChange({ ...record, [field.name]: changed })}
          />
        ))}
      </div>
      {errors.has(place) && <Input.Error mt="xs">{errors.get(place)}</Input.Error>}
    </Fieldset>
  );
}

function LeafField({ label, type, place, draft, errors, onChange }: Props): ReactNode {
  const named = getNamedType(type);
  const shared = {
    label,
    value: draft as string,
    error: errors.get(place),
    withAsterisk: isNonNullType(type),
    onChange: (event: { currentTarget: { value: string } }) => onChange(event.currentTarget.value),
  };
  if (isEnumType(named)) {
    const options = named.getValues().map(({ name }) => ({ value: name, label: labelOf(name) }));
    return <NativeSelect {...shared} data={['', ...options]} />;
  }
  if (named.name === 'Boolean') {
    const options = [
      { value: 'true', label: t('Ja', 'Yes') },
      { value: 'false', label: t('Nein', 'No') },
    ];
    return <NativeSelect {...shared} data={['', ...options]} />;
  }
  return named.name === 'Instant' ? <DateField {...shared} w="auto" onChange={onChange} /> : <TextInput {...shared} />;
}
