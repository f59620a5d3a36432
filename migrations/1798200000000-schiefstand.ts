import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The cursor begins before the first Vorgang, so a serving hub builds the index of what it holds already. */
export class Schiefstand1798200000000 implements MigrationInterface {
  readonly name = 'Schiefstand1798200000000';

  async up(runner: QueryRunner): Promise<void> {
    const statements = [
      `create table schiefstand_shape (
        id uuid not null,
        valid_from double precision not null,
        valid_until double precision not null,
        readers text[] not null,
        sender text,
        recipient text,
        kind text,
        objekttyp text,
        critical boolean,
        stammdaten text[],
        constraint schiefstand_shape_pkey primary key (id)
      )`,
      `create table schiefstand (
        shape uuid not null,
        valid_from double precision not null,
        valid_until double precision not null,
        object text collate "C" not null,
        constraint schiefstand_pkey primary key (shape, object, valid_from, valid_until)
      )`,
      'create index schiefstand_object on schiefstand (object)',
      `create table schiefstand_pending (
        object text collate "C" not null,
        constraint schiefstand_pending_pkey primary key (object)
      )`,
      `create table schiefstand_cursor (
        id integer not null,
        vorgang bigint not null,
        turn bigint not null,
        basis text not null,
        constraint schiefstand_cursor_pkey primary key (id)
      )`,
      `insert into schiefstand_cursor values (1, 0, 0, '')`,
      'create index antwort_vorgang on antwort (vorgang)',
    ];
    for (const statement of statements) await runner.query(statement);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('drop index antwort_vorgang');
    await runner.query('drop table schiefstand_cursor, schiefstand_pending, schiefstand, schiefstand_shape');
  }
}
