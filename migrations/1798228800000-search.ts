import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Search1798228800000 implements MigrationInterface {
  readonly name = 'Search1798228800000';

  async up(runner: QueryRunner): Promise<void> {
    // Each search reads the index's whole list of pending entries, which may take 4 MB by default.
    await runner.query(`
      create table search (
        object text collate "C" constraint search_pkey primary key,
        objekttyp text collate "C" not null,
        keys tsvector not null
      );
      create index search_keys on search using gin (keys) with (gin_pending_list_limit = 256);
      insert into conversion (name) select 'search' where exists (select from state);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`drop table search; delete from conversion where name = 'search'`);
  }
}
