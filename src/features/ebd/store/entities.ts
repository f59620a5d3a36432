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
