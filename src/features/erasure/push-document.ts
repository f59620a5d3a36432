import type { Fields } from '../../domain/fields.js';
import { ALWAYS, FOREVER, type Period } from '../../domain/period.js';
import { OBJECT_FIELDS, type PushInput } from '../../hub/intake/read-push.js';
import { PERSONAL_PATHS } from '../../katalog/stammdaten/index.js';
import type { Document } from './document.js';
import { mentionOf, type Mention, type Scope } from './scope.js';
import type { JournalEntry } from './store/journal.js';

export class PushDocument implements Document {
  readonly references = [];

  constructor(readonly entry: JournalEntry) {}

  mentions(): Mention[] {
    return fieldsOf(this.input()).map(({ mention }) => mention);
  }

  taken(scope: Scope): Mention[] {
    return this.concerns(scope) ? this.mentions().filter((mention) => scope.takes(mention)) : [];
  }

  redacted(scope: Scope): string {
    if (this.taken(scope).length === 0) return this.entry.source;
    const input = this.input();
    for (const { object, mention } of fieldsOf(input)) if (scope.takes(mention)) object[mention.path] = null;
    return JSON.stringify(input);
  }

  /** The push of a bundle is linked to all its members, but its values are those of one. */
  private concerns({ target: { lokationId } }: Scope): boolean {
    const { statement, lokationen } = this.entry;
    return this.input().lokationId === lokationId || (!statement && !lokationen.includes(lokationId));
  }

  private input(): PushInput {
    return JSON.parse(this.entry.source) as PushInput;
  }
}

function fieldsOf({ zeitscheiben }: PushInput): { object: Fields; mention: Mention }[] {
  return zeitscheiben.flatMap((zeitscheibe) => {
    const given: Period = { from: zeitscheibe.from, until: zeitscheibe.until ?? FOREVER };
    // A rejected push may end before it begins.
    const period = given.from < given.until ? given : ALWAYS;
    return Object.keys(OBJECT_FIELDS).flatMap((field) => {
      const object = (zeitscheibe[field as keyof typeof OBJECT_FIELDS] ?? {}) as Fields;
      const paths = [...PERSONAL_PATHS].filter((path) => object[path]);
      return paths.map((path) => ({ object, mention: mentionOf(path, object[path], period) }));
    });
  });
}
