import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Outbox1798160400000 implements MigrationInterface {
  readonly name = 'Outbox1798160400000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      create table outbox (
        created_at bigint not null,
        first_vorgang bigint,
        last_vorgang bigint,
        filed_at bigint,
        acknowledged_at bigint,
        reference text collate "C" constraint outbox_pkey primary key,
        type text not null,
        sender text collate "C" not null,
        recipient text collate "C" not null,
        problems json,
        content bytea not null
      );
      create index outbox_open on outbox (reference) where acknowledged_at is null;
      create index outbox_unfiled on outbox (reference) where acknowledged_at is null and filed_at is null;
      create index outbox_vorgaenge on outbox (last_vorgang);

      create table distribution_cursor (
        vorgang bigint not null,
        sender text collate "C" constraint distribution_cursor_pkey primary key
      );

      create table unsent (
        since bigint not null,
        object text collate "C" not null,
        sender text collate "C" not null,
        recipient text collate "C" not null,
        pid text collate "C" not null,
        problems json not null,
        constraint unsent_pkey primary key (object, sender, recipient, pid)
      );
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('drop table unsent, distribution_cursor, outbox');
  }
}
