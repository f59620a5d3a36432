import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Waits1798192800000 implements MigrationInterface {
  readonly name = 'Waits1798192800000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      create table wait (
        vorgang bigint not null,
        key text collate "C" not null,
        party text collate "C" not null,
        constraint wait_pkey primary key (vorgang, key, party)
      );
      create index wait_queue on wait (key, party);
      alter table vorgang add column waits text;
      alter table link drop constraint link_pkey, add constraint link_pkey primary key (key, folds, vorgang);

      create table quota (
        vorgaenge bigint not null,
        bytes bigint not null,
        day integer not null,
        account text collate "C" constraint quota_pkey primary key
      );

      insert into conversion (name) select 'waits' from head where last_vorgang > 0;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      delete from conversion where name = 'waits';
      alter table link drop constraint link_pkey, add constraint link_pkey primary key (key, vorgang);
      update link set folds = true where (key, vorgang) in (select key, vorgang from wait);
      alter table vorgang drop column waits;
      drop table wait, quota;
    `);
  }
}
