import type { MigrationInterface, QueryRunner } from 'typeorm';

export class MaloIdent1798257600000 implements MigrationInterface {
  readonly name = 'MaloIdent1798257600000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      create table malo_ident (
        call uuid primary key,
        id uuid not null,
        side text not null,
        netzbetreiber text collate "C" not null,
        asker text collate "C" not null,
        token text not null,
        created bigint not null,
        stichtag bigint not null,
        given text[] not null,
        criteria json,
        status text not null,
        object text collate "C",
        outcome json,
        due bigint,
        attempts integer not null,
        error text
      );
      create unique index malo_ident_id on malo_ident (id, side, netzbetreiber, asker);
      create index malo_ident_asker on malo_ident (asker, created);
      create index malo_ident_order on malo_ident (created, call);
      create index malo_ident_object on malo_ident (object) where object is not null;
      create index malo_ident_due on malo_ident (due) where due is not null;
      create table malo_ident_partner (
        party text collate "C",
        partner text collate "C",
        url text,
        token text,
        primary key (party, partner)
      )`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('drop table malo_ident, malo_ident_partner');
  }
}
