import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The work list and the standing answers. A party without a cursor begins at the first Vorgang, so stored requests appear. */
export class Requests1798246800000 implements MigrationInterface {
  readonly name = 'Requests1798246800000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      create table request (
        vorgang bigint constraint request_pkey primary key,
        recipient text collate "C" not null,
        sender text collate "C" not null,
        vorgangsnummer text collate "C" not null,
        kind text not null,
        object text collate "C",
        due bigint not null,
        status text not null,
        cause text,
        findings json,
        reopened boolean not null,
        look_at bigint,
        turn bigint not null
      );
      create index request_list on request (recipient, status, kind, due, vorgang);
      create index request_look on request (look_at) where look_at is not null;
      create index request_running on request (object, vorgang) where status in ('NEW', 'WAITING');
      create table request_watch (
        key text collate "C" not null,
        request bigint not null,
        constraint request_watch_pkey primary key (key, request)
      );
      create index request_watch_request on request_watch (request);
      create table request_cursor (
        party text collate "C" constraint request_cursor_pkey primary key,
        vorgang bigint not null
      );
      create table standing_answers (
        party text collate "C" constraint standing_answers_pkey primary key,
        body json not null
      )`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('drop table standing_answers, request_cursor, request_watch, request');
  }
}
