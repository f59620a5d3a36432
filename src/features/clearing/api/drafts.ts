import { Field, ObjectType } from 'type-graphql';
import { Marktpartner } from '../../../api/types/common.js';
import type { Instant } from '../../../domain/period.js';
import { openVorgang } from '../../../formats/utilmd/read/open-vorgang.js';
import { readQualities } from '../../../formats/utilmd/read/read-qualities.js';
import type { Vorgang } from '../../../formats/utilmd/vorgang.js';
import type { OutgoingMessage } from '../../outbox/message.js';
import { digestOf, previewOf, type Preview } from '../../outbox/preview.js';
import { Datenblock, showBlock } from './antworten.js';

@ObjectType({ simpleResolvers: true, description: 'A message as it would be sent now, but for its numbers.' })
export class MessageDraft {
  @Field(() => String)
  readonly pruefidentifikator: string;

  @Field(() => Marktpartner)
  readonly recipient: Marktpartner;

  @Field(() => [String])
  readonly segments: string[];

  readonly preview: Preview;

  private readonly vorgang: Vorgang;

  constructor(message: OutgoingMessage, now: Instant) {
    this.preview = previewOf(message, now);
    this.vorgang = openVorgang(this.preview.source);
    this.pruefidentifikator = this.vorgang.pid;
    this.recipient = { id: message.recipient };
    this.segments = this.preview.segments.map(({ text }) => text);
  }

  @Field(() => [Datenblock], { description: 'As `Vorgang.daten`.', complexity: 40 })
  daten(): Datenblock[] {
    return readQualities(this.vorgang).map(showBlock);
  }
}

@ObjectType({ simpleResolvers: true, description: 'What a mutation would write into the outbox.' })
export class MessagePreview {
  @Field(() => [MessageDraft])
  readonly drafts: MessageDraft[];

  @Field(() => String, { description: 'As `expect`, it has the mutation send just these `drafts`, or nothing.' })
  readonly digest: string;

  constructor(messages: readonly OutgoingMessage[], now: Instant) {
    this.drafts = messages.map((message) => new MessageDraft(message, now));
    this.digest = digestOf(this.drafts.map(({ preview }) => preview));
  }
}

export const EXPECT = { nullable: true, description: 'The `digest` of a preview. Nothing else is then sent.' } as const;
