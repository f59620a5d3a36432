import { Journal1798156800000 } from './1798156800000-journal.js';

export const migrations = [Journal1798156800000];
