import { Field, Int, ObjectType } from 'type-graphql';
import { enumOf } from '../../../api/types/enums.js';
import type { Binding } from '../bindings.js';
import type { Text } from '../trees/tree.js';
import { codesOn, type PathStep, type Question, type Walk } from '../trees/walk.js';

const DecidedByEnum = enumOf('DecidedBy', 'Who has answered a step.', {
  HUB: 'The hub, by its data.',
  PERSON: 'A person, for this request.',
  STANDING: 'A standing answer of the operator.',
});

const BindingEnum = enumOf('EbdBinding', 'Who answers a step.', {
  HUB: 'The hub, where its data is enough.',
  PERSON: 'The hub has no rule for it.',
  CHANGED: 'A person, since the step differs from the one that the rule was written for.',
});

@ObjectType({ simpleResolvers: true, description: "The hub's own words, in German and English." })
export class EbdText implements Text {
  @Field(() => String)
  de!: string;

  @Field(() => String)
  en!: string;
}

const QUESTION = { description: 'The official wording where the operator supplies the tree, otherwise `text.de`.' };
const TEXT = {
  nullable: true,
  description: 'The question. Null if the hub does not know the step, or it has changed.',
};

@ObjectType({ simpleResolvers: true, description: 'A step that has no answer yet.' })
export class EbdQuestion implements Question {
  @Field(() => String)
  ebd!: string;

  @Field(() => String)
  step!: string;

  @Field(() => Int, { description: 'From 1. A tree that loops, as over Verwendungszeiträume, has several.' })
  round!: number;

  @Field(() => String, QUESTION)
  question!: string;

  @Field(() => EbdText, TEXT)
  text?: Text;

  @Field(() => String, { nullable: true, description: 'Why the hub answers as it does, or cannot answer.' })
  reason?: string;

  @Field(() => EbdText, {
    nullable: true,
    description: '`reason` in both languages. Null without one, and on a path that an earlier release has stored.',
  })
  reasonText?: Text;
}

@ObjectType({ simpleResolvers: true, description: 'A step that has been passed.' })
class EbdPathStep extends EbdQuestion implements PathStep {
  @Field(() => Boolean, { nullable: true, description: 'Null where the step asks nothing.' })
  answer!: boolean | null;

  @Field(() => DecidedByEnum, { nullable: true })
  decidedBy?: PathStep['decidedBy'];

  @Field(() => Boolean, { description: 'A person has answered against the hub, whose view is in `reason`.' })
  overruled!: boolean;

  @Field(() => String, { nullable: true, description: 'The answer code that this answer gives.' })
  code?: string;

  @Field(() => String, { nullable: true, description: 'Of the code, such as Zustimmung or Ablehnung.' })
  cluster?: string;

  @Field(() => String, {
    nullable: true,
    description: "A supplied tree's note on this answer, otherwise `meaning.de`.",
  })
  note?: string;

  @Field(() => EbdText, { nullable: true, description: 'What `code` means. Null without a code or a `text`.' })
  meaning?: Text;
}

@ObjectType({ simpleResolvers: true, description: 'The way through a tree so far.' })
export class EbdWalk {
  @Field(() => [EbdPathStep])
  readonly path: EbdPathStep[];

  @Field(() => EbdQuestion, { nullable: true, description: 'Where it has stopped. Null at an end of the tree.' })
  readonly question?: EbdQuestion;

  @Field(() => [String], { description: 'The answer codes on the path, in its order.' })
  readonly codes: string[];

  constructor({ path, open }: Walk) {
    this.path = path;
    this.question = open;
    this.codes = codesOn(path).map(({ code }) => code);
  }
}

@ObjectType({ simpleResolvers: true })
class EbdStep {
  @Field(() => String)
  step!: string;

  @Field(() => String, QUESTION)
  question!: string;

  @Field(() => EbdText, TEXT)
  text?: Text;

  @Field(() => BindingEnum)
  binding!: Binding;

  @Field(() => String, { description: "Enter it in the directory's accepted.json to bind a changed step again." })
  fingerprint!: string;
}

@ObjectType({ simpleResolvers: true, description: 'An answer code of a tree.' })
class EbdCode {
  @Field(() => String)
  code!: string;

  @Field(() => String, { nullable: true, description: 'Such as Zustimmung or Ablehnung.' })
  cluster?: string;

  @Field(() => EbdText, { nullable: true, description: 'Null if the hub does not know its step, or that has changed.' })
  meaning?: Text;
}

@ObjectType({ simpleResolvers: true, description: "An Entscheidungsbaumdiagramm: the hub's own, or a supplied one." })
export class Ebd {
  @Field(() => String, { description: 'Such as E_0622.' })
  ebd!: string;

  @Field(() => String)
  name!: string;

  @Field(() => EbdText, { nullable: true, description: 'Null for a tree that does not come with the hub.' })
  title?: Text;

  @Field(() => Boolean, { description: 'Whether it is from HUB_EBD_DIR, and so has the official wording.' })
  supplied!: boolean;

  @Field(() => String, { nullable: true, description: 'The role that decides by it, as the tree names it.' })
  rolle?: string;

  @Field(() => String, { nullable: true })
  edition?: string;

  @Field(() => [EbdStep])
  steps!: EbdStep[];

  @Field(() => [EbdCode])
  codes!: EbdCode[];
}
