import type { Catalog } from '../../model/catalog/catalog';
import type { Model } from '../../model/types/types';
import { parentsFirst } from './graph';

const PHASE = 2 ** 44;
const MODEL = 2 ** 28;

/** Gives each batch its place in the order of writing: updates, then deletes with children first, then inserts with parents first. */
export class Ranks {
  private order: Map<string, number> | undefined;
  private serial = 0;

  constructor(private readonly catalog: Catalog) {}

  update(): number {
    return this.serial++;
  }

  delete(model: Model): number {
    return 2 * PHASE - this.placeOf(model) * MODEL - ++this.serial;
  }

  /** One that comes `last` follows the other inserts of its model. */
  insert(model: Model, last = false): number {
    return 2 * PHASE + this.placeOf(model) * MODEL + (last ? MODEL / 2 : 0) + this.serial++;
  }

  private placeOf({ name, partitionOf }: Model): number {
    this.order ??= parentsFirst(this.catalog);
    return Math.max(this.order.get(name) ?? 0, this.order.get(partitionOf ?? name) ?? 0);
  }
}
