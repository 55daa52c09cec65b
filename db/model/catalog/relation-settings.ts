import * as z from 'zod';
import { closed, exactlyOne, name, names } from './config-shapes';

export const DIRECT_FORMS = ['belongsTo', 'hasMany', 'hasOne', 'belongsToMany', 'belongsToOne', 'morphMany'] as const;

const columns = z.union([name, names.min(1)]);

const direct = {
  belongsTo: name,
  hasMany: name,
  hasOne: name,
  belongsToMany: name,
  belongsToOne: name,
  morphMany: name,
  as: name,
  relatedAs: name,
  typeColumn: name,
  pivot: name,
  foreignKey: columns,
  localKey: columns,
  ownerKey: columns,
  foreignPivotKey: columns,
  relatedPivotKey: columns,
  withTrashed: z.boolean(),
};

/** A step of `through` is a relation's name, or a relation declared on the spot. */
const step = z.union([
  name,
  closed(direct)
    .partial()
    .refine(...exactlyOne(DIRECT_FORMS)),
]);

export const relationSettings = closed({ through: z.array(step).min(2), morphTo: names.min(1), ...direct })
  .partial()
  .refine(...exactlyOne(['through', ...DIRECT_FORMS, 'morphTo']));

export type RelationSettings = z.infer<typeof relationSettings>;
