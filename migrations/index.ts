import { Journal1798156800000 } from './1798156800000-journal.js';
import { Outbox1798160400000 } from './1798160400000-outbox.js';

export const migrations = [Journal1798156800000, Outbox1798160400000];
