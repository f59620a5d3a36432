import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Journal1798156800000 implements MigrationInterface {
  readonly name = 'Journal1798156800000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      create table head (
        id smallint constraint head_pkey primary key constraint head_is_single check (id = 1),
        known bigint not null,
        last_vorgang bigint not null,
        secret text not null
      );
      insert into head values (1, 0, 0, replace(gen_random_uuid()::text || gen_random_uuid(), '-', ''));

      create table envelope (
        id bigint constraint envelope_pkey primary key,
        una text not null,
        header text not null
      );

      create table vorgang (
        id bigint constraint vorgang_pkey primary key,
        known bigint not null,
        nachrichtendatum bigint,
        envelope bigint,
        position integer,
        by_operator boolean not null,
        origin text not null,
        status text not null,
        sender text collate "C",
        sender_rolle text,
        recipient text collate "C",
        vorgangsnummer text collate "C",
        pid text,
        version text,
        lokationen text[] not null,
        hash bytea,
        problems json,
        statement text,
        source text not null
      ) with (toast_tuple_target = 8160);
      create unique index vorgang_number on vorgang (sender, vorgangsnummer) where status <> 'REJECTED';
      create index vorgang_rejected_number on vorgang (sender, vorgangsnummer) where status = 'REJECTED';
      create index vorgang_open on vorgang (status, id) where status in ('HELD', 'REJECTED');

      create table link (
        vorgang bigint not null,
        folds boolean not null,
        key text collate "C" not null,
        constraint link_pkey primary key (key, vorgang)
      );

      create table state (
        known bigint not null,
        object text collate "C" not null,
        body text not null,
        constraint state_pkey primary key (object, known)
      ) with (toast_tuple_target = 8160);

      create table access (
        valid_from double precision not null,
        valid_until double precision not null,
        held_until double precision not null,
        party text collate "C" not null,
        objekttyp text collate "C" not null,
        object text collate "C" not null,
        constraint access_pkey primary key (party, objekttyp, object)
      );

      create table term (
        field text collate "C" not null,
        value text collate "C" not null,
        object text collate "C" not null,
        constraint term_pkey primary key (field, value, object)
      );

      create table event (
        known bigint not null,
        count integer not null,
        reader text collate "C" not null,
        body text not null,
        constraint event_pkey primary key (reader, known)
      );

      create table token (
        id text constraint token_pkey primary key,
        hash text not null constraint token_hash unique,
        marktpartner text,
        rolle text,
        read_only boolean not null,
        label text,
        created_at bigint not null,
        expires_at bigint,
        revoked_at bigint,
        constraint token_party_has_rolle check ((marktpartner is null) = (rolle is null))
      );
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('drop table token, event, term, access, state, link, vorgang, envelope, head');
  }
}
