import { Arg, Extensions, Field, FieldResolver, ObjectType, Resolver, Root } from 'type-graphql';
import type { Instant } from '../../domain/period.js';
import type { Zuordnung as StoredZuordnung } from '../../domain/state.js';
import { zuordnungenOf } from '../../domain/view.js';
import type { VisibleSlice } from '../../hub/read/reading.js';
import { readOrigin } from '../../hub/read/vorgaenge.js';
import { ZUORDNUNG_PATHS } from '../../domain/rights.js';
import { ChangeSet, showChangeSet } from '../types/change-set.js';
import { Marktpartner } from '../types/common.js';
import { enumOf, MarktrolleEnum, TransaktionsgrundEnum } from '../types/enums.js';
import { endOf, Lokation } from '../types/lokation.js';
import { InstantScalar } from '../types/scalars.js';
import { Vorgang } from '../types/vorgang.js';

@ObjectType({
  simpleResolvers: true,
  description: 'Who stated a value. Of a message between others you learn the sender alone.',
})
export class Provenance {
  @Field(() => String, { description: 'The path of the Stammdatum.' })
  stammdatum!: string;

  @Field(() => Marktpartner)
  sender!: Marktpartner;

  @Field(() => String, { nullable: true })
  vorgangsnummer?: string | null;

  @Field(() => String, { nullable: true, description: 'A push has none.' })
  pruefidentifikator?: string | null;

  @Field(() => InstantScalar, { nullable: true })
  nachrichtendatum?: Instant | null;

  @Field(() => InstantScalar, { nullable: true })
  recordedAt?: Instant;

  @Field(() => Vorgang, { nullable: true, description: 'For its sender, its recipient and the operator.' })
  vorgang?: Vorgang;

  @Field(() => ChangeSet, { complexity: 10, nullable: true, description: 'As `Vorgang.changeSet`.' })
  changeSet!: () => Promise<ChangeSet | null>;
}

const BasisEnum = enumOf('Zuordnungsbasis', 'How the hub learnt of a Zuordnung.', {
  CONFIRMATION: 'The NB confirmed it in an assignment process.',
  PUSH: 'The NB or the operator pushed it.',
  STAMMDATEN: 'A Stammdatenänderung of the NB states or implies it.',
  HANDOVER: 'The former NB handed the object over.',
  KUNDENANLAGE: 'A ruhende Marktlokation has the supplier of its Kundenanlage.',
} satisfies Record<StoredZuordnung['basis'], string>);

@ObjectType({ simpleResolvers: true, description: 'A period in which a party holds a role on an object.' })
class Zuordnung {
  @Field(() => MarktrolleEnum)
  rolle!: string;

  @Field(() => Marktpartner)
  marktpartner!: Marktpartner;

  @Field(() => InstantScalar)
  from!: Instant;

  @Field(() => InstantScalar, { nullable: true })
  until!: Instant | null;

  @Field(() => BasisEnum)
  basis!: string;

  @Field(() => TransaktionsgrundEnum, { nullable: true, description: 'Only for its holder, the NB and the operator.' })
  startReason?: string;

  @Field(() => TransaktionsgrundEnum, { nullable: true, description: 'Only for its holder, the NB and the operator.' })
  endReason?: string;

  @Field(() => Provenance, { nullable: true })
  provenance!: () => Promise<Provenance> | null;
}

@Resolver(() => Lokation)
export class ProvenanceResolver {
  @FieldResolver(() => [Provenance], { complexity: 10, description: 'The source of each value that you see.' })
  @Extensions({ usualLength: 20 })
  provenance(@Root() { visible }: Lokation): Promise<Provenance[]> {
    const paths = Object.keys(visible.slice.sources).sort();
    return Promise.all(paths.map((path) => provenanceOf(visible, path, visible.slice.sources[path]!)));
  }

  @FieldResolver(() => [Zuordnung], {
    description: 'Its assignments over all time, cut to the periods in which you may know who holds that role.',
  })
  zuordnungen(
    @Root() { visible }: Lokation,
    @Arg('rolle', () => MarktrolleEnum, { nullable: true }) rolle?: string | null,
  ): Zuordnung[] {
    return zuordnungenOf(visible.view)
      .filter((zuordnung) => !rolle || zuordnung.rolle === rolle)
      .map(({ party, source, ...zuordnung }) => ({
        ...zuordnung,
        marktpartner: { id: party },
        until: endOf(zuordnung),
        provenance: () => (source === 0 ? null : provenanceOf(visible, ZUORDNUNG_PATHS[zuordnung.rolle], source)),
      }));
  }
}

export async function provenanceOf(
  { reading }: Pick<VisibleSlice, 'reading'>,
  stammdatum: string,
  source: number,
): Promise<Provenance> {
  const { sender, named, vorgang } = await readOrigin(reading.hub, reading.reader, source);
  return {
    stammdatum,
    sender: { id: sender },
    vorgangsnummer: named?.vorgangsnummer,
    pruefidentifikator: named?.pid,
    nachrichtendatum: named?.nachrichtendatum,
    recordedAt: named?.known,
    vorgang: vorgang && new Vorgang(vorgang),
    changeSet: () => showChangeSet(reading, vorgang?.changeSet),
  };
}
