import { Badge, Group, Paper, Stack, Text } from '@mantine/core';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Network } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../hub/client.js';
import { gql, type BuendelFragment } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { timesOf, type Moment } from '../hub/moment.js';
import type { Merged } from '../hub/types.js';
import { lokationPath } from '../parts/links.js';
import { Problems } from '../parts/problems.js';
import { Empty, Loaded } from '../parts/states.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { Diagram, type DiagramNode } from './diagram.js';

const BUENDEL = gql(`query Buendel($id: ID!, $at: Instant, $knownAt: Instant) {
  lokation(id: $id, at: $at, knownAt: $knownAt) {
    lokationsbuendel { ...Buendel }
    ... on Tranche { marktlokation { lokationsbuendel { ...Buendel } } }
  }
}
fragment Buendel on Lokationsbuendel {
  problems { ...Problem }
  strukturen {
    code
    standard { name positionen { objektcode ebene messfunktion } }
    positionen {
      objektcode
      vorgelagert { lokationId }
      lokation {
        lokationId objekttyp
        ... on Marktlokation { energierichtung lieferant { id } tranchen { lokationId objekttyp lieferant { id } } }
        ... on Messlokation { linked: marktlokationen { lokationId } }
        ... on Netzlokation { linked: marktlokationen { lokationId } }
        ... on TechnischeRessource { linked: marktlokationen { lokationId } }
        ... on SteuerbareRessource { linked: technischeRessourcen { lokationId } messstellenbetreiber { id } }
      }
    }
  }
}`);

type Position = BuendelFragment['strukturen'][number]['positionen'][number];
type Tranche = NonNullable<Merged<Position['lokation']>['tranchen']>[number];
type Member = Merged<Position['lokation'] | Tranche>;

export function BuendelTab({ moment }: { moment: Moment }): ReactNode {
  const { viewer } = useHub();
  const query = useQuery({
    queryKey: ['lokation', moment.id, 'buendel', moment],
    queryFn: async () => {
      const { lokation } = await graphql(BUENDEL, { id: moment.id, ...timesOf(moment) });
      const ofTranche = lokation && 'marktlokation' in lokation ? lokation.marktlokation?.lokationsbuendel : null;
      return lokation?.lokationsbuendel ?? ofTranche ?? null;
    },
    placeholderData: keepPreviousData,
  });
  return (
    <Loaded query={query}>
      {(buendel) => (
        <Paper p="md">
          {buendel ? (
            <Stack gap="sm">
              {buendel.strukturen.map(({ code, standard }, index) => (
                <Group key={index} gap="xs">
                  <Text fw={600} size="sm">
                    {standard?.name ?? t('Keine Standardstruktur', 'No standard structure')}
                  </Text>
                  {code && <Badge color="gray">{code}</Badge>}
                </Group>
              ))}
              <Problems problems={buendel.problems} />
              <Diagram nodes={nodesOf(buendel, moment)} current={moment.id} />
              {!viewer.operator && (
                <Text size="xs" c="dimmed">
                  {t(
                    'Gezeigt sind nur Lokationen, an denen Sie eine Rolle haben.',
                    'Only objects on which you have a role are shown.',
                  )}
                </Text>
              )}
            </Stack>
          ) : (
            <Empty icon={Network} title={t('Kein Lokationsbündel an diesem Tag', 'No Lokationsbündel on that day')}>
              {t(
                'Der Netzbetreiber hat keines gemeldet, das Sie sehen dürfen.',
                'The NB has stated none that you may see.',
              )}
            </Empty>
          )}
        </Paper>
      )}
    </Loaded>
  );
}

function nodesOf({ strukturen, problems }: BuendelFragment, moment: Moment): DiagramNode[] {
  const nodeOf = ({ lokationId: id, objekttyp, ...member }: Member, messfunktion?: string | null): DiagramNode => ({
    id,
    objekttyp,
    linked: (member.linked ?? member.tranchen ?? []).map(({ lokationId }) => lokationId),
    detail: [
      labelOf(member.energierichtung ?? messfunktion ?? ''),
      member.lieferant && `LF ${member.lieferant.id}`,
      member.messstellenbetreiber && `MSB ${member.messstellenbetreiber.id}`,
    ]
      .filter(Boolean)
      .join(' · '),
    departures: problems.map(({ message }) => message).filter((message) => message.includes(id)),
    link: lokationPath(id, { ...timesOf(moment), tab: 'buendel' }),
  });
  const nodes = strukturen.flatMap(({ standard, positionen }, struktur) =>
    positionen.flatMap(({ lokation, objektcode, vorgelagert }) => {
      const place = standard?.positionen.find((each) => each.objektcode === objektcode);
      const ebene = lokation.objekttyp === 'MESSLOKATION' ? place?.ebene : undefined;
      const node = { ...nodeOf(lokation, place?.messfunktion), ebene, struktur, vorgelagert: vorgelagert?.lokationId };
      return [node, ...((lokation as Member).tranchen ?? []).map((tranche) => nodeOf(tranche))];
    }),
  );
  // A NeLo is a member of each structure behind it.
  return [...new Map(nodes.map((node) => [node.id, node])).values()];
}
