import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The Vorgänge that are stored already get no change set, since nothing tells who submitted them. */
export class ChangeSet1798203600000 implements MigrationInterface {
  readonly name = 'ChangeSet1798203600000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      create table change_set (
        id uuid not null constraint change_set_pkey primary key,
        known bigint not null,
        n bigserial not null,
        retracted bigint,
        applied integer not null,
        held integer not null,
        recorded integer not null,
        rejected integer not null,
        kind text not null,
        via text not null,
        actor text collate "C",
        party text collate "C",
        label text,
        name text collate "C",
        reason text,
        about text collate "C",
        details text,
        senders text[] not null
      );
      create index change_set_order on change_set (known, n);
      create index change_set_actor on change_set (actor, known, n) where actor is not null;
      create index change_set_party on change_set (party, known, n) where party is not null;
      create index change_set_kind on change_set (kind, known, n) where kind <> 'PUSH';
      create index change_set_via on change_set (via, known, n) where via <> 'TOKEN';
      create index change_set_name on change_set (name, known, n) where name is not null;
      create index change_set_about on change_set (about) where about is not null;
      create index change_set_sender on change_set (senders, known, n) where cardinality(senders) = 1;
      create index change_set_mixed on change_set (known, n) where cardinality(senders) > 1;

      alter table vorgang add column change_set uuid;
      create index vorgang_change_set on vorgang (change_set, id) where change_set is not null`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('alter table vorgang drop column change_set; drop table change_set');
  }
}
