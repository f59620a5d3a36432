import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The path on which a request was decided. It is kept, since the answer changes the data that it rested on. */
@Entity('decision')
export class DecisionRow {
  /** The journal ID of the request. */
  @PrimaryColumn('bigint', { primaryKeyConstraintName: 'decision_pkey' })
  request!: number;

  @Column('json')
  body!: object;
}

/** What the operator has decided in advance for the requests to one party. It holds no free text. */
@Entity('standing_answers')
export class StandingAnswersRow {
  @PrimaryColumn('text', { collation: 'C', primaryKeyConstraintName: 'standing_answers_pkey' })
  party!: string;

  @Column('json')
  body!: object;
}
