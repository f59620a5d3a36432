import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The number of a retracted Anfrage may come again. */
export class RetractedAnfrage1798225200000 implements MigrationInterface {
  readonly name = 'RetractedAnfrage1798225200000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query('drop index anfrage_number; create index anfrage_number on anfrage (sender, vorgangsnummer)');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(
      'drop index anfrage_number; create unique index anfrage_number on anfrage (sender, vorgangsnummer)',
    );
  }
}
