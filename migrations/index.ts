import { Journal1798156800000 } from './1798156800000-journal.js';
import { Outbox1798160400000 } from './1798160400000-outbox.js';
import { Webhook1798174800000 } from './1798174800000-webhook.js';
import { Clearing1798164000000 } from './1798164000000-clearing.js';
import { Decision1798171200000 } from './1798171200000-decision.js';
import { Erasure1798178400000 } from './1798178400000-erasure.js';
import { Redistribution1798182000000 } from './1798182000000-redistribution.js';
import { Conversion1798185600000 } from './1798185600000-conversion.js';
import { Graphs1798189200000 } from './1798189200000-graphs.js';
import { Waits1798192800000 } from './1798192800000-waits.js';
import { Schiefstand1798200000000 } from './1798200000000-schiefstand.js';
import { ChangeSet1798203600000 } from './1798203600000-change-set.js';
import { Retraction1798207200000 } from './1798207200000-retraction.js';
import { Feed1798210800000 } from './1798210800000-feed.js';
import { Horizon1798214400000 } from './1798214400000-horizon.js';
import { MassChange1798218000000 } from './1798218000000-mass-change.js';
import { Past1798221600000 } from './1798221600000-past.js';
import { RetractedAnfrage1798225200000 } from './1798225200000-retracted-anfrage.js';
import { Search1798228800000 } from './1798228800000-search.js';
import { Scopes1798232400000 } from './1798232400000-scopes.js';
import { Partners1798236000000 } from './1798236000000-partners.js';
import { CompleteRegister1798239600000 } from './1798239600000-complete-register.js';
import { Requests1798246800000 } from './1798246800000-requests.js';
import { Gaps1798254000000 } from './1798254000000-gaps.js';
import { MaloIdent1798257600000 } from './1798257600000-malo-ident.js';
import { OwnRequests1798261200000 } from './1798261200000-own-requests.js';

export const migrations = [
  Journal1798156800000,
  Outbox1798160400000,
  Webhook1798174800000,
  Clearing1798164000000,
  Decision1798171200000,
  Erasure1798178400000,
  Redistribution1798182000000,
  Conversion1798185600000,
  Graphs1798189200000,
  Waits1798192800000,
  Schiefstand1798200000000,
  ChangeSet1798203600000,
  Retraction1798207200000,
  Feed1798210800000,
  Horizon1798214400000,
  MassChange1798218000000,
  Past1798221600000,
  RetractedAnfrage1798225200000,
  Search1798228800000,
  Scopes1798232400000,
  Partners1798236000000,
  CompleteRegister1798239600000,
  Requests1798246800000,
  Gaps1798254000000,
  MaloIdent1798257600000,
  OwnRequests1798261200000,
];
