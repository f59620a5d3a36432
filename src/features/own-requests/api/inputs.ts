import { Field, ID, InputType } from 'type-graphql';
import { optional } from '../../../api/types/arguments.js';
import { enumOf, enumOfCodes, TransaktionsgrundEnum } from '../../../api/types/enums.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import { addField } from '../../../api/types/value-types.js';
import type { Instant } from '../../../domain/period.js';
import { PRODUKTE, type Produktart, type ProduktName } from '../../../katalog/produkte.js';
import { findStammdatum } from '../../../katalog/stammdaten/index.js';
import type { Transaktionsgrund } from '../../../katalog/transaktionsgruende.js';
import { KUNDE_PATHS } from '../kunde.js';
import { ARTEN, type Art } from '../../ebd/utilmd/arten.js';

const ArtEnum = enumOfCodes('Lokationsart', ARTEN);

const ProduktnameEnum = enumOf(
  'Produktname',
  'A product of a Produktpaket, beside its Bilanzkreis.',
  Object.fromEntries(
    Object.entries<Produktart>(PRODUKTE)
      .filter(([name]) => name !== 'BILANZKREIS')
      .map(([name, { eigenschaften }]) => [
        name,
        eigenschaften
          ? `Its eigenschaft is ${Object.values(eigenschaften).join(' or ')}.`
          : 'Its wert is in whole kWh.',
      ]),
  ),
);

const NETZBETREIBER = optional('The MP-ID of the NB. By default, the one that you read in the hub.');

@InputType()
class OwnRequestInput {
  @Field(() => String, {
    description: 'Your own reference, of up to 35 ASCII characters. The same one with the same content is a DUPLICATE.',
  })
  vorgangsnummer!: string;

  @Field(() => ID, optional('The supplier in whose name the operator sends. A party needs none.'))
  sender?: string | null;

  @Field(() => String, optional('Why you send it. It is kept with the change set, and not sent.'))
  reason?: string | null;
}

@InputType()
class SubjectInput extends OwnRequestInput {
  @Field(() => ID, { description: 'A MaLo or a Tranche. The hub need not know it.' })
  lokationId!: string;

  @Field(() => ArtEnum, optional('By default, what you read in the hub, or else VERBRAUCHEND.'))
  art?: Art | null;
}

@InputType()
class ProduktInput {
  @Field(() => ProduktnameEnum)
  name!: ProduktName;

  @Field(() => String, optional('One of those that the description of its name lists.'))
  eigenschaft?: string | null;

  @Field(
    () => String,
    optional('For a Jahresverbrauchsprognose, kWh. For a TRANCHENGROESSE that is PROZENTUAL, percent.'),
  )
  wert?: string | null;
}

@InputType({ description: 'The terms on which you want the supply.' })
class ProduktpaketInput {
  @Field(() => String, optional("By default, the Anmeldung's."))
  bilanzkreis?: string | null;

  @Field(
    () => Boolean,
    optional('False: you need only its Bilanzkreis, and of the rest what can be done. True by default.'),
  )
  vollumfaenglich?: boolean | null;

  @Field(() => [ProduktInput], { nullable: true })
  produkte?: ProduktInput[] | null;
}

@InputType({
  description:
    "A consuming MaLo needs `kundeDesLieferanten`, `haushaltskunde` and a postal address. The name in that is the customer's by default.",
})
export class AnmeldungInput extends SubjectInput {
  @Field(() => ID, NETZBETREIBER)
  netzbetreiber?: string | null;

  @Field(() => InstantScalar, { description: 'The first day of the supply.' })
  from!: Instant;

  @Field(() => TransaktionsgrundEnum, { description: 'WECHSEL, or for a move-in EIN_AUSZUG.' })
  grund!: Transaktionsgrund;

  @Field(() => InstantScalar, optional('The day after the last of a limited supply.'))
  until?: Instant | null;

  @Field(() => TransaktionsgrundEnum, optional('Why a limited supply ends: WECHSEL or EIN_AUSZUG.'))
  endGrund?: Transaktionsgrund | null;

  @Field(() => String, { description: 'Its EIC.' })
  bilanzkreis!: string;

  @Field(
    () => [ProduktpaketInput],
    optional(
      'Up to five, the best first. By default, one with the Bilanzkreis alone. A generating MaLo needs VERAEUSSERUNGSFORM.',
    ),
  )
  produktpakete?: ProduktpaketInput[] | null;

  @Field(() => ID, optional('The Kundenanlage in which the MaLo is to rest, with the product RUHENDE_MARKTLOKATION.'))
  kundenanlage?: string | null;
}

for (const path of KUNDE_PATHS) {
  const { type, description } = findStammdatum('MARKTLOKATION', path)!;
  addField(AnmeldungInput, path, { type, description }, 'input');
}

@InputType()
export class AbmeldungInput extends SubjectInput {
  @Field(() => ID, NETZBETREIBER)
  netzbetreiber?: string | null;

  @Field(() => InstantScalar, {
    description: 'The day after the last of the supply. For an AUFHEBUNG, its confirmed start.',
  })
  date!: Instant;

  @Field(() => TransaktionsgrundEnum, {
    description: 'Such as EIN_AUSZUG or KUENDIGUNG_DURCH_KUNDE. An AUFHEBUNG cancels a supply that is yet to start.',
  })
  grund!: Transaktionsgrund;
}

@InputType()
export class KuendigungInput extends SubjectInput {
  @Field(() => ID, { description: 'The MP-ID of the old supplier.' })
  lieferant!: string;

  @Field(() => InstantScalar, { description: 'The day after the last of the old contract.' })
  date!: Instant;

  @Field(() => Boolean, optional('The contract is to end on the next possible day from `date` on.'))
  nextPossible?: boolean | null;
}

@InputType()
export class StornierungInput extends OwnRequestInput {
  @Field(() => String, { description: 'The Vorgangsnummer of your Anmeldung, Abmeldung or Kündigung.' })
  withdraws!: string;
}
