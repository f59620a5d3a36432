import { Arg, Args, ArgsType, Ctx, Field, FieldResolver, Mutation, Query, Resolver, Root } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { ForSeveral, Needs } from '../../../api/guards/needs.js';
import { Vorgang } from '../../../api/types/vorgang.js';
import { readsFor } from '../../../domain/reader.js';
import { answerRequest } from '../answer-request.js';
import { bindingOf } from '../bindings.js';
import { decide, type DecisionInput } from '../decide.js';
import { answerGeschaeftsdatenanfrage } from '../geschaeftsdaten/answer-geschaeftsdatenanfrage.js';
import { isDecidable } from '../processes.js';
import { codesIn } from '../trees/tree.js';
import { treeOf, treesOf, walkByHand } from '../walk-tree.js';
import { Entscheidung, vorgangOf } from './entscheidung.js';
import { AnswerDetailsInput, EbdAnswerInput, GeschaeftsdatenanfrageInput, RequestInput } from './inputs.js';
import { Ebd, EbdWalk } from './tree-types.js';

@ArgsType()
class DecisionArgs {
  @Field(() => RequestInput)
  request!: RequestInput;

  @Field(() => [EbdAnswerInput], { nullable: true, description: 'All that you have given so far.' })
  answers?: EbdAnswerInput[] | null;

  @Field(() => AnswerDetailsInput, { nullable: true })
  details?: AnswerDetailsInput | null;
}

function inputOf({ request, answers, details }: DecisionArgs): DecisionInput {
  const given = Object.entries(details ?? {}).filter(([, value]) => value !== null && value !== undefined);
  return { request, answers: answers ?? [], details: Object.fromEntries(given) };
}

@Resolver(() => Vorgang)
export class EbdResolver {
  @Query(() => Entscheidung, {
    complexity: 10_000,
    description: 'Walks the tree of a request that you have received, as far as the hub and your answers reach.',
  })
  async entscheidung(
    @Args(() => DecisionArgs) args: DecisionArgs,
    @Ctx() { hub, caller }: Context,
  ): Promise<Entscheidung> {
    return new Entscheidung(await decide(hub, caller, inputOf(args)));
  }

  @Mutation(() => Entscheidung, {
    complexity: 10_000,
    description: 'Writes into the outbox what a request is due. Called again, it sends nothing twice.',
  })
  @Needs('READ', 'PUSH')
  async answerRequest(
    @Args(() => DecisionArgs) args: DecisionArgs,
    @Arg('expect', () => String, {
      nullable: true,
      description:
        'The code or `digest` that you have seen, or INQUIRY. If the walk now ends otherwise, nothing is sent.',
    })
    expect: string | null | undefined,
    @Ctx() { hub, caller }: Context,
  ): Promise<Entscheidung> {
    return new Entscheidung(await answerRequest(hub, caller, { ...inputOf(args), expect: expect ?? undefined }));
  }

  @Mutation(() => Vorgang, {
    complexity: 10_000,
    description: 'Writes a 55035, 55095 or 55060 into the outbox, with what the party that has asked is entitled to.',
  })
  @Needs('READ', 'PUSH')
  async answerGeschaeftsdatenanfrage(
    @Arg('input', () => GeschaeftsdatenanfrageInput) input: GeschaeftsdatenanfrageInput,
    @Ctx() context: Context,
  ): Promise<Vorgang> {
    return vorgangOf(context, await answerGeschaeftsdatenanfrage(context.hub, context.caller, input));
  }

  @Query(() => EbdWalk, { complexity: 1_000, description: 'Walks any tree with your answers alone.' })
  @ForSeveral()
  async walkEbd(
    @Arg('ebd', () => String) ebd: string,
    @Arg('answers', () => [EbdAnswerInput], { nullable: true }) answers: EbdAnswerInput[] | null | undefined,
    @Ctx() { hub }: Context,
  ): Promise<EbdWalk> {
    return new EbdWalk(await walkByHand(hub, ebd, answers ?? []));
  }

  @Query(() => [Ebd], { complexity: 100_000, description: 'The decision trees of this hub.' })
  @ForSeveral()
  ebds(
    @Arg('ebd', () => String, { nullable: true, description: 'Only this one.' }) only: string | null | undefined,
    @Ctx() { hub }: Context,
  ): Ebd[] {
    const trees = treesOf(hub);
    return (typeof only === 'string' ? [treeOf(trees, only)] : [...trees.byCode.values()]).map((tree) => ({
      ...tree,
      codes: codesIn(tree),
      steps: [...tree.steps.values()].map((step) => ({
        ...step,
        step: step.number,
        binding: bindingOf(trees, tree, step),
      })),
    }));
  }

  @FieldResolver(() => Boolean, {
    description: 'Whether its kind has a tree, and you may walk it with `entscheidung`.',
  })
  decidable(@Root() vorgang: Vorgang, @Ctx() { caller }: Context): boolean {
    const { pruefidentifikator: pid, recipient, status } = vorgang;
    const isOwn = readsFor(caller.reader, recipient?.id);
    return isOwn && status !== 'REJECTED' && pid !== null && isDecidable(pid);
  }
}
