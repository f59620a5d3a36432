import { Button, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { ScanSearch } from 'lucide-react';
import { useState, type ReactNode, type SyntheticEvent } from 'react';
import { graphql, RequestError } from '../hub/client.js';
import { gql, type IdentFragment, type IdentWaysQuery, type MaloIdentCriteria } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { useAction } from '../hub/use-action.js';
import { useKept } from '../hub/use-kept.js';
import { PartnerSelect } from '../parts/partner-select.js';
import { SideDrawer } from '../parts/side-drawer.js';
import { Failure } from '../parts/states.js';
import { fillIn, type DraftErrors } from '../push/draft.js';
import { isoDate } from '../text/format.js';
import { t } from '../text/language.js';
import { problemsAt } from '../text/problems.js';
import { FieldGroup } from './field-group.js';
import { addressFields, generates, KUNDE, nameFields, POST, readFields, type Entries, type Group } from './fields.js';
import { IdentOutcome } from './ident-outcome.js';

const WAYS = gql(
  `query IdentWays($sender: ID!) { ways: maloIdentWays(sender: $sender) { netzbetreiber { id } atOnce } }`,
);
const IDENTIFY = gql(`mutation Identify($netzbetreiber: ID!, $criteria: MaloIdentCriteria!) {
  ident: identifyMarktlokation(netzbetreiber: $netzbetreiber, criteria: $criteria) { ...Ident }
}`);
const REQUEST = gql(`mutation RequestIdent($netzbetreiber: ID!, $criteria: MaloIdentCriteria!, $sender: ID) {
  ident: requestMaloIdent(netzbetreiber: $netzbetreiber, criteria: $criteria, sender: $sender) { ...Ident }
}`);

const CRITERIA = 'MaloIdentCriteria';

interface Props {
  sender: string;
  /** Those of the request's form. */
  entries: Entries;
  onFound(entries: Entries): void;
}

/** Asks an NB for a MaLo-ID. It is offered only to a supplier for which the operator has set that up. */
export function MaloIdent(props: Props): ReactNode {
  const { sender, onFound } = props;
  const [opened, setOpened] = useState(false);
  const { data } = useQuery({ queryKey: ['ident', 'ways', sender], queryFn: () => graphql(WAYS, { sender }) });
  if (!data?.ways.length) return null;
  return (
    <>
      <Button mt={25} variant="default" leftSection={<ScanSearch size={15} />} onClick={() => setOpened(true)}>
        {t('MaLo-ID ermitteln', 'Find the MaLo-ID')}
      </Button>
      <SideDrawer opened={opened} onClose={() => setOpened(false)} title="MaLo-Ident">
        <IdentForm
          {...props}
          ways={data.ways}
          onFound={(found) => {
            setOpened(false);
            onFound(found);
          }}
        />
      </SideDrawer>
    </>
  );
}

function identGroups(): Group[] {
  return [
    { legend: t('Anschrift der Lokation', 'Address of the Lokation'), fields: addressFields('anschrift') },
    { legend: t('Kunde', 'Customer'), fields: nameFields('name') },
    {
      legend: t('Weitere Merkmale', 'Further criteria'),
      fields: [
        { path: 'geraetenummern', label: t('Zählernummer', 'Meter number') },
        { path: 'kundennummer', label: t('Bisherige Kundennummer', 'Present customer number') },
        { path: 'at', label: 'Stichtag', required: true },
        { path: 'energierichtung', label: 'Energierichtung', required: true },
      ],
    },
  ];
}

/** The entries below one path, moved below another. */
function moved(entries: Entries, from: string, to: string): Entries {
  const below = Object.entries(entries).filter(([path, text]) => text && path.startsWith(`${from}.`));
  return Object.fromEntries(below.map(([path, text]) => [to + path.slice(from.length), text]));
}

function IdentForm({ sender, entries: ofRequest, ways, onFound }: Props & IdentWaysQuery): ReactNode {
  const { schema } = useHub();
  // An NB has two hours for its answer, so the question outlasts the drawer. Any edit drops it.
  const [kept, setKept] = useKept<{ entries: Entries; ident?: IdentFragment }>(`malo-ident ${sender}`, { entries: {} });
  const [tried, setTried] = useState(false);
  const entries: Entries = {
    netzbetreiber: ways.length === 1 ? ways[0]!.netzbetreiber.id : ofRequest.netzbetreiber,
    at: ofRequest.from || ofRequest.date || isoDate(Date.now()),
    energierichtung: generates(ofRequest) ? 'ERZEUGUNG' : 'VERBRAUCH',
    ...moved(ofRequest, KUNDE, 'name'),
    ...kept.entries,
  };
  const groups = identGroups();
  const faults: DraftErrors = new Map();
  const criteria = readFields(
    schema,
    CRITERIA,
    groups.flatMap(({ fields }) => fields),
    entries,
    faults,
  ) as MaloIdentCriteria;
  const way = ways.find(({ netzbetreiber }) => netzbetreiber.id === entries.netzbetreiber);
  if (!way) faults.set('netzbetreiber', fillIn());

  const variables = { netzbetreiber: entries.netzbetreiber!, criteria };
  const asking = useAction(
    () => (way!.atOnce ? graphql(IDENTIFY, variables) : graphql(REQUEST, { ...variables, sender })),
    {
      reloads: false,
      onSuccess: ({ ident }) => setKept({ entries, ident }),
    },
  );
  const refusals = asking.error instanceof RequestError ? [asking.error] : [];
  const marks = {
    get: (place: string) => (tried ? faults.get(place) : undefined) ?? problemsAt(refusals, `criteria.${place}`),
  };

  function enter(changed: Entries): void {
    asking.reset();
    setKept({ entries: { ...kept.entries, ...changed } });
  }

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    setTried(true);
    if (faults.size === 0) asking.mutate();
  }

  function take({ lokationId, netzbetreiber }: IdentFragment): void {
    setKept(undefined);
    const art = entries.energierichtung === 'ERZEUGUNG' ? 'ERZEUGEND' : 'VERBRAUCHEND';
    const hasPost = Object.keys(moved(ofRequest, POST, POST)).some((path) => !path.endsWith('.land'));
    const post = hasPost ? {} : moved(entries, 'anschrift', POST);
    onFound({ ...moved(entries, 'name', KUNDE), ...post, lokationId: lokationId!, netzbetreiber, art });
  }

  return (
    <form onSubmit={submit}>
      <Stack gap="sm">
        <Text size="sm" c="dimmed">
          {t(
            'Am sichersten sind Anschrift und Name, oder die Zählernummer mit der Postleitzahl.',
            'The address and the name, or the meter number with the postcode, are the surest.',
          )}
        </Text>
        <Stack gap="sm" inert={asking.isPending}>
          <PartnerSelect
            label="Netzbetreiber"
            ids={ways.map(({ netzbetreiber }) => netzbetreiber.id)}
            value={way?.netzbetreiber.id ?? ''}
            error={marks.get('netzbetreiber')}
            onChange={({ target }) => enter({ netzbetreiber: target.value })}
          />
          {groups.map((group) => (
            <FieldGroup key={group.legend} input={CRITERIA} {...{ group, entries, marks }} onChange={enter} />
          ))}
        </Stack>
        {asking.error && <Failure error={asking.error} />}
        {kept.ident ? (
          <IdentOutcome key={kept.ident.id} asked={kept.ident} onTake={take} onAgain={() => enter({})} />
        ) : (
          <Button type="submit" loading={asking.isPending}>
            {t('Netzbetreiber fragen', 'Ask the grid operator')}
          </Button>
        )}
      </Stack>
    </form>
  );
}
