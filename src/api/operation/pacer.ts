import { getNamedType, Kind, type FieldNode, type GraphQLResolveInfo, type SelectionSetNode } from 'graphql';
import { GraphQLJSONObject } from 'graphql-scalars';
import { HubError } from '../../hub/errors.js';
import { Semaphore } from '../../hub/semaphore.js';
import type { Budget } from '../guards/budget.js';
import { COSTLY, DEAR, declaredCostOf } from '../guards/check-cost.js';
import { requireAnswerFits, WrittenJson } from './write-answer.js';

/** The fields that graphql-js may complete in one step. The first step has room for an ordinary page, whose look-ups then share statements. */
const FIELDS_PER_STEP = 500;
const FIELDS_OF_FIRST_STEP = 6_000;
/** The fields of the items of a long list that are handed out together. The rest of their step is for what lies below them. */
const FIELDS_PER_WINDOW = 150;
/** While so many fields are awaited, long lists hand out no further items. */
const MAX_AWAITED = 500;
/** The resolvers of dear fields run only while their costs add up to no more than this. */
const DEAR_AT_ONCE = 500;

/** The memory of the result: an object, each of its fields, an error with its stack, and a field or item while it is awaited. */
const BYTES_PER_OBJECT = 200;
const BYTES_PER_FIELD = 72;
const BYTES_PER_ERROR = 3_000;
const BYTES_PER_AWAITED = 1_000;

const OVER = new Error('The execution has its result already.');

/**
 * Keeps one execution of graphql-js within its budget. graphql-js completes at once whatever a resolver gives it, and cannot
 * be interrupted, but it waits for a promise. So a value is counted, and then held back until the token's next step.
 * Once the budget has stopped, it is held back for good: throwing would cost an error for each field that is under way.
 */
export class Pacer {
  private readonly dearPlaces = new Semaphore(DEAR_AT_ONCE);
  private readonly widths = new Map<readonly FieldNode[], number>();
  /** The fields that are left of the present step. */
  private room = FIELDS_OF_FIRST_STEP;
  private awaited = 0;
  /** The long lists that wait for `awaited` to fall. */
  private readonly waitingLists: (() => void)[] = [];
  private textLength = 0;
  private errors = 0;
  private hasResolvedArguments = false;
  private isOver = false;
  private abandon = (): void => {};

  constructor(private readonly budget: Budget) {}

  /** The result of `execute`, or undefined where the budget has stopped it. Resolvers that have begun then end first. */
  async run<Result>(execute: () => Result | Promise<Result>): Promise<Result | undefined> {
    const abandoned = new Promise<undefined>((resolve) => (this.abandon = () => resolve(undefined)));
    try {
      return await Promise.race([execute(), abandoned]);
    } finally {
      // An error in a non-null field ends an execution while other fields are under way.
      this.isOver = true;
    }
  }

  resolve(resolver: () => unknown, args: Record<string, unknown>, info: GraphQLResolveInfo): unknown {
    if (this.isOver || this.budget.stopped) return this.never();
    try {
      const value = this.call(resolver, args, info);
      if (!(value instanceof Promise)) return this.handOut(value, info);
      return this.awaiting(value)
        .then((resolved) => this.handOut(resolved, info))
        .catch((thrown) => this.fail(thrown));
    } catch (thrown) {
      return this.fail(thrown);
    }
  }

  private call(resolver: () => unknown, args: Record<string, unknown>, info: GraphQLResolveInfo): unknown {
    const { budget } = this;
    if (!info.path.prev) budget.requireWanted();
    const mayBeLong = budget.isLargeRequest && info.fieldNodes[0]!.arguments?.length;
    const call = mayBeLong ? () => this.callUnsliced(resolver) : resolver;
    const cost = declaredCostOf(info.parentType.getFields()[info.fieldName]!, () => args);
    if (cost < DEAR) return call();
    return this.dearPlaces.during(async () => {
      await budget.quota.share.run(() => this.requireWanted(info));
      const value = await call();
      if (cost >= COSTLY) await budget.quota.share.turn();
      return value;
    }, cost);
  }

  /** Each field with arguments may go through all of a large request again, so each but the first counts as a request of its own. */
  private callUnsliced(resolver: () => unknown): Promise<unknown> {
    const request = this.hasResolvedArguments ? {} : this.budget;
    this.hasResolvedArguments = true;
    return this.budget.runUnsliced(resolver, request);
  }

  private handOut(value: unknown, info: GraphQLResolveInfo): unknown {
    if (value === null || value === undefined) return value;
    if (!info.fieldNodes[0]!.selectionSet) return this.countLeaf(value, info);
    const width = this.widthOf(info);
    const count = Array.isArray(value) ? value.length : 1;
    const fields = count * width;
    this.budget.hold(count * BYTES_PER_OBJECT + fields * BYTES_PER_FIELD);
    if (fields <= this.room) return ((this.room -= fields), value);
    if (count > 1 && fields > FIELDS_PER_WINDOW) return this.inWindows(value as unknown[], width, info);
    return this.awaiting(this.nextStep(info)).then(
      () => value,
      (thrown) => this.fail(thrown),
    );
  }

  private countLeaf(value: unknown, info: GraphQLResolveInfo): unknown {
    if (typeof value === 'string') this.countText(value);
    else if (getNamedType(info.returnType).name === GraphQLJSONObject.name && !Array.isArray(value)) {
      return new WrittenJson(this.countText(JSON.stringify(value)));
    } else if (Array.isArray(value)) {
      this.room -= value.length;
      this.budget.hold(value.length * BYTES_PER_FIELD);
      for (const item of value) if (typeof item === 'string') this.countText(item);
    }
    return value;
  }

  /** Stops an answer whose texts alone are too long. `writeAnswer` counts the exact size. */
  private countText(text: string): string {
    requireAnswerFits((this.textLength += text.length), this.budget);
    this.budget.hold(2 * text.length);
    return text;
  }

  /** The items as promises, which settle a few in each step. */
  private inWindows(items: readonly unknown[], width: number, info: GraphQLResolveInfo): Promise<unknown>[] {
    const size = Math.ceil(FIELDS_PER_WINDOW / width);
    const settlers: ((item: unknown) => void)[] = [];
    const settleAll = async (): Promise<void> => {
      for (let at = 0; at < items.length; at += size) {
        while (this.awaited >= MAX_AWAITED) await new Promise<void>((resume) => this.waitingLists.push(resume));
        await this.nextStep(info);
        for (let n = at; n < Math.min(at + size, items.length); n++) settlers[n]!(items[n]);
      }
    };
    const bytes = items.length * BYTES_PER_AWAITED;
    this.budget.hold(bytes);
    const promises = items.map(() => new Promise((settle) => settlers.push(settle)));
    settleAll().then(
      () => this.budget.release(bytes),
      () => void this.never(),
    );
    return promises;
  }

  private nextStep(info: GraphQLResolveInfo): Promise<void> {
    return this.budget.quota.share.run(() => {
      this.requireWanted(info);
      this.room = FIELDS_PER_STEP;
    });
  }

  private async awaiting<T>(promise: Promise<T>): Promise<T> {
    let held = 0;
    this.awaited++;
    try {
      this.budget.hold(BYTES_PER_AWAITED);
      held = BYTES_PER_AWAITED;
    } catch {
      // The budget has stopped. The promise is awaited all the same, so that no resolver outlives its answer.
    }
    try {
      return await promise;
    } finally {
      this.budget.release(held);
      if (--this.awaited <= MAX_AWAITED / 2) for (const resume of this.waitingLists.splice(0)) resume();
      if (this.budget.stopped) void this.never();
    }
  }

  private requireWanted({ operation }: GraphQLResolveInfo): void {
    if (this.isOver || this.budget.stopped) throw this.budget.stopped ?? OVER;
    // A mutation that has begun is finished and gets its receipt, whatever the time.
    if (operation.operation !== 'mutation') this.budget.requireWanted();
  }

  /** Passes a resolver's error on to graphql-js, unless it is one too many. */
  private fail(thrown: unknown): Promise<never> {
    const { budget } = this;
    const { maxPageSize, maxAliases } = budget.quota.limits;
    try {
      if (++this.errors > maxPageSize + maxAliases && thrown instanceof HubError) budget.stop(thrown);
      budget.hold(BYTES_PER_ERROR);
    } catch {
      return this.never();
    }
    if (this.isOver) return this.never();
    throw thrown;
  }

  private never(): Promise<never> {
    if (this.awaited === 0) this.abandon();
    return new Promise(() => {});
  }

  /** The most fields that an object of this field gets, whatever its type. */
  private widthOf({ fieldNodes, fragments }: GraphQLResolveInfo): number {
    let width = this.widths.get(fieldNodes);
    if (width) return width;
    const keys = new Set<string>();
    const collect = ({ selections }: SelectionSetNode): void => {
      for (const each of selections) {
        if (each.kind === Kind.FIELD) keys.add((each.alias ?? each.name).value);
        else collect((each.kind === Kind.FRAGMENT_SPREAD ? fragments[each.name.value]! : each).selectionSet);
      }
    };
    for (const { selectionSet } of fieldNodes) collect(selectionSet!);
    this.widths.set(fieldNodes, (width = keys.size));
    return width;
  }
}
