import { ActionIcon, Button, Fieldset, Group, Stack } from '@mantine/core';
import { getNamedType, isEnumType, isInputObjectType, type GraphQLType } from 'graphql';
import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { itemTypeOf } from '../hub/values.js';
import { t } from '../text/language.js';
import { fieldLabelOf } from '../text/names.js';
import { BuendelField } from './buendel-field.js';
import { BUENDEL_INPUT, type BuendelDraft } from './buendel.js';
import { draftOf, typeInForm, type Draft, type Marks } from './draft.js';
import { GroupError } from './group-error.js';
import { EnumListField, LeafField } from './leaf-field.js';

interface Props {
  label: string;
  type: GraphQLType;
  place: string;
  draft: Draft;
  errors: Marks;
  /** As in `inputOf`: no field of a record is required. */
  partial?: boolean;
  onChange(draft: Draft): void;
}

/** The controls for a value of any GraphQL input type. */
export function DraftField(props: Props): ReactNode {
  const named = getNamedType(props.type);
  if (itemTypeOf(props.type)) return isEnumType(named) ? <EnumListField {...props} /> : <ListField {...props} />;
  if (named.name === BUENDEL_INPUT) return <BuendelField {...props} draft={props.draft as BuendelDraft} />;
  return isInputObjectType(named) ? <RecordField {...props} /> : <LeafField {...props} />;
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
            {t(`${label}: Eintrag hinzufügen`, `${label}: add an entry`)}
          </Button>
          <GroupError errors={errors} place={place} parts={[...items.keys()]} />
        </Group>
      </Stack>
    </Fieldset>
  );
}

function RecordField({ label, type, place, draft, errors, partial, onChange }: Props): ReactNode {
  const named = getNamedType(type);
  const record = draft as Readonly<Record<string, Draft>>;
  return (
    <Fieldset legend={label} className="wide">
      <div className="form-grid">
        {Object.values(isInputObjectType(named) ? named.getFields() : {}).map((field) => (
          <DraftField
            key={field.name}
            label={fieldLabelOf(named.name, field.name)}
            type={partial ? field.type : typeInForm(field)}
            partial={partial}
            place={`${place}.${field.name}`}
            draft={record[field.name]!}
            errors={errors}
            onChange={(changed) => onChange({ ...record, [field.name]: changed })}
          />
        ))}
      </div>
      <GroupError errors={errors} place={place} parts={Object.keys(record)} />
    </Fieldset>
  );
}
