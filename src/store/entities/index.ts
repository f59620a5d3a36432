import { AccessRow } from './access.js';
import { AnfrageRow, AntwortRow, FristRow } from './clearing.js';
import { DecisionRow } from './decision.js';
import { DistributionCursorRow, RedistributionRow, UnsentRow } from './distribution.js';
import { EnvelopeRow } from './envelope.js';
import { ErasureRow } from './erasure.js';
import { EventRow } from './event.js';
import { HeadRow } from './head.js';
import { LinkRow } from './link.js';
import { OutboxRow } from './outbox.js';
import { StateRow } from './state.js';
import { TermRow } from './term.js';
import { TokenRow } from './token.js';
import { VorgangRow } from './vorgang.js';
import { WebhookRow } from './webhook.js';

export const entities = [
  HeadRow,
  EnvelopeRow,
  VorgangRow,
  LinkRow,
  StateRow,
  AccessRow,
  TermRow,
  EventRow,
  TokenRow,
  OutboxRow,
  DecisionRow,
  DistributionCursorRow,
  RedistributionRow,
  UnsentRow,
  AntwortRow,
  FristRow,
  AnfrageRow,
  WebhookRow,
  ErasureRow,
];
