import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Clearing1798164000000 implements MigrationInterface {
  readonly name = 'Clearing1798164000000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      create table antwort (
        vorgang bigint not null,
        rejects boolean not null,
        sender text collate "C" not null,
        vorgangsnummer text collate "C" not null,
        answerer text collate "C" not null,
        kind text not null,
        code text,
        constraint antwort_pkey primary key (sender, vorgangsnummer, vorgang)
      );

      create table frist (
        vorgang bigint not null,
        due bigint not null,
        sender text collate "C" not null,
        vorgangsnummer text collate "C" not null,
        debtor text collate "C" not null,
        kind text collate "C" not null,
        constraint frist_pkey primary key (sender, vorgangsnummer, kind)
      );
      create index frist_due on frist (due, vorgang, kind);

      create table anfrage (
        vorgang bigint constraint anfrage_pkey primary key,
        answers bigint,
        settled_by bigint,
        valid_from bigint not null,
        sender text collate "C" not null,
        vorgangsnummer text collate "C" not null,
        recipient text collate "C" not null,
        object text collate "C" not null,
        objekttyp text not null,
        kind text not null,
        status text not null,
        stammdaten text[] not null
      );
      create unique index anfrage_number on anfrage (sender, vorgangsnummer);
      create index anfrage_recipient on anfrage (recipient, vorgang);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('drop table anfrage, frist, antwort');
  }
}
