import { AccessRow } from './access.js';
import { ChangeSetRow } from './change-set.js';
import { ConsumerRow } from './consumer.js';
import { ConversionRow } from './conversion.js';
import { EnvelopeRow } from './envelope.js';
import { ErasureRow } from './erasure.js';
import { EventRow } from './event.js';
import { HeadRow } from './head.js';
import { LinkRow } from './link.js';
import { QuotaRow } from './quota.js';
import { SearchRow } from './search.js';
import { StateRow } from './state.js';
import { TermRow } from './term.js';
import { SignedInRow, TokenRow } from './token.js';
import { VorgangRow } from './vorgang.js';
import { WaitRow } from './wait.js';

export const entities = [
  HeadRow,
  EnvelopeRow,
  VorgangRow,
  ChangeSetRow,
  LinkRow,
  WaitRow,
  StateRow,
  AccessRow,
  TermRow,
  SearchRow,
  EventRow,
  ConsumerRow,
  TokenRow,
  SignedInRow,
  QuotaRow,
  ErasureRow,
  ConversionRow,
];
