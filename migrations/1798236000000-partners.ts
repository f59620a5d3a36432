import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Market partners, and the parties that the hub sends for with their directories. */
export class Partners1798236000000 implements MigrationInterface {
  readonly name = 'Partners1798236000000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      create table marktpartner (
        id text collate "C" constraint marktpartner_pkey primary key,
        since bigint not null,
        name text not null,
        search_key text not null,
        rolle text not null,
        kontakte json not null
      );
      create table partin (
        vorgang bigint constraint partin_pkey primary key,
        valid_from bigint not null,
        version integer not null,
        sender text collate "C" not null,
        name text,
        search_key text,
        rolle text
      );
      create index partin_sender on partin (sender);
      create table own_party (
        id text collate "C" constraint own_party_pkey primary key,
        sending boolean,
        inbox_dir text,
        outbox_dir text
      );
      alter table outbox add column filed_in text`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('alter table outbox drop column filed_in; drop table own_party, partin, marktpartner');
  }
}
