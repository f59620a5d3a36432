import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The index of gaps, and the Grundversorger. While there is no cursor, the hub begins with every stored MaLo. */
export class Gaps1798254000000 implements MigrationInterface {
  readonly name = 'Gaps1798254000000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      create table gap (
        object text collate "C" not null,
        valid_from bigint not null,
        valid_until bigint,
        netzbetreiber text collate "C" not null,
        status text not null,
        details json not null,
        constraint gap_pkey primary key (object, valid_from)
      );
      create index gap_list on gap (valid_from, object);
      create index gap_of_netzbetreiber on gap (netzbetreiber, valid_from, object);
      create table gap_look (
        object text collate "C" constraint gap_look_pkey primary key,
        look_at bigint not null,
        turn uuid not null
      );
      create index gap_look_due on gap_look (look_at);
      create table gap_cursor (
        id integer constraint gap_cursor_pkey primary key,
        known bigint not null,
        vorgang bigint not null
      );
      create table grundversorger (
        netzbetreiber text collate "C" constraint grundversorger_pkey primary key,
        since bigint not null,
        areas json not null
      )`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('drop table grundversorger, gap_cursor, gap_look, gap');
  }
}
