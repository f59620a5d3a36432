import { Field, InputType } from 'type-graphql';
import type { GapKey } from '../select-by-gap.js';

@InputType({ description: 'A gap or a remark, as `readiness` names it.' })
export class GapInput implements GapKey {
  @Field(() => String)
  stammdatum!: string;

  @Field(() => String, { nullable: true, description: 'Unset: any gap of the Stammdatum. A remark needs its code.' })
  code?: string | null;

  @Field(() => String, { nullable: true, description: 'The format version, as in `readiness`.' })
  version?: string | null;
}
