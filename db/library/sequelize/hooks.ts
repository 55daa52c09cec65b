import type { Cell } from '../../base/values/types';
import type { Model } from '../../model/types/types';
import { isStandIn } from '../../write/behaviours/slugs';
import { isBlank } from '../../write/draft/behaviour';
import { Call } from './call';
import { destroyHookedChildren, remove } from './deletes';
import { findModel, type Host } from './host';
import { insert, selfFilling } from './inserts';
import {
  attributesOf,
  transactionOf,
  type CallOptions,
  type Instance,
  type ModelClass,
  type Values,
} from './internals';
import { involvementOf, type Involvement } from './involvement';
import { update } from './updates';
import { Writing } from './writing';

type Done = Promise<unknown>;
type Table = unknown;

/** The methods through which every model's writes pass. */
interface Statements {
  insert: (instance: Instance | null, table: Table, values: Values, options?: CallOptions) => Done;
  bulkInsert: (table: Table, rows: Values[], options?: CallOptions, attributes?: unknown) => Done;
  upsert: (table: Table, inserted: Values, updated: Values, where: unknown, options: CallOptions) => Done;
  update: (instance: Instance, table: Table, values: Values, where: unknown, options?: CallOptions) => Done;
  bulkUpdate: (table: Table, values: Values, where: unknown, options?: CallOptions, attributes?: unknown) => Done;
  increment: (
    model: ModelClass,
    table: Table,
    where: unknown,
    amounts: Values,
    extra: Values,
    options: CallOptions,
  ) => Done;
  decrement: Statements['increment'];
  delete: (instance: Instance, table: Table, where: unknown, options?: CallOptions) => Done;
  bulkDelete: (table: Table, where: unknown, options?: CallOptions, model?: ModelClass) => Done;
}

const changing = (values: Values) => (involved: Involvement) =>
  Object.keys(values).some((name) => involved.watched.has(name));
const inserting =
  (rows: Values[]) =>
  ({ needed }: Involvement, { identifiers }: Model) =>
    needed.size > 0 || identifiers.some(({ column }) => rows.some((values) => isBlank(values[column] as Cell)));
const deleting = ({ deletes }: Involvement) => deletes;

/** The instances of a `bulkCreate`, by its options. */
const created = new WeakMap<CallOptions, Instance[]>();

/**
 * Sequelize has no hook for `increment`, none that can give an upsert a value, and none that runs when a statement fails.
 * So the behaviours go around the statements themselves, where one transaction can hold all that belongs together.
 */
function surroundStatements(host: Host): void {
  const statements = host.app.getQueryInterface() as unknown as Statements;
  const own = {} as Statements;
  const names = [
    'insert',
    'bulkInsert',
    'upsert',
    'update',
    'bulkUpdate',
    'increment',
    'decrement',
    'delete',
    'bulkDelete',
  ] as const;
  Object.assign(own, Object.fromEntries(names.map((name) => [name, statements[name].bind(statements)])));

  /** Null where the behaviours have no part in the call. Else it runs `work`, whose options have a transaction. */
  async function claim(
    owner: ModelClass | undefined,
    options: CallOptions,
    matters: (involved: Involvement, model: Model) => boolean,
  ) {
    if (!owner || (options.hooks === false && !options.rowsmith)) return null;
    const transaction = transactionOf(host.app, options);
    const known = await host.know(transaction);
    const model = findModel(known.catalog, owner);
    if (!model || !matters(involvementOf(known, model), model)) return null;
    return (work: (call: Call) => Done) =>
      Writing.run(host, known, transaction, (writing) =>
        work(new Call(writing, owner, model, { ...options, transaction: writing.transaction })),
      );
  }

  statements.insert = async (instance, table, values, options = {}) => {
    const around = await claim(instance?.constructor, options, inserting([values]));
    if (!around || !instance) return own.insert(instance, table, values, options);
    return around((call) =>
      insert(call, [{ values, instance }], options.ignoreDuplicates ? [] : null, ([row = values]) =>
        own.insert(instance, table, row, call.options),
      ),
    );
  };

  statements.bulkInsert = async (table, records, options = {}, attributes) => {
    const around = await claim(options.model, options, inserting(records));
    if (!around) return own.bulkInsert(table, records, options, attributes);
    const rows = records.map((values, index) => ({ values, instance: created.get(options)?.[index] }));
    const updated = options.updateOnDuplicate ?? (options.ignoreDuplicates ? [] : null);
    return around(async (call) => {
      const returned = await insert(call, rows, updated, (filled) =>
        own.bulkInsert(table, filled, call.options, attributes),
      );
      // Sequelize copies what the statement returned to the instances, which by then have a later slug.
      const slug = call.model.slug?.column ?? '';
      for (const row of Array.isArray(returned) ? (returned as Values[]) : [])
        if (options.updateOnDuplicate || isStandIn(row[slug])) Reflect.deleteProperty(row, slug);
      return returned;
    });
  };

  statements.upsert = async (table, values, updated, where, options) => {
    const around = await claim(options.model, options, inserting([values]));
    if (!around) return own.upsert(table, values, updated, where, options);
    return around((call) =>
      insert(call, [{ values, instance: options.instance }], Object.keys(updated), ([row = values]) => {
        const kept = Object.fromEntries(
          Object.entries(updated).map(([name, value]) => [
            name,
            selfFilling(call.model).includes(name) ? row[name] : value,
          ]),
        );
        return own.upsert(table, row, kept, where, call.options);
      }),
    );
  };

  statements.update = async (instance, table, values, where, options = {}) => {
    const around = await claim(instance.constructor, { ...options, instance }, changing(values));
    if (!around) return own.update(instance, table, values, where, options);
    return around((call) =>
      update(call, values, where, (rows) => own.update(instance, table, values, rows, call.options)),
    );
  };

  statements.bulkUpdate = async (table, values, where, options = {}, attributes) => {
    const around = await claim(options.model, options, changing(values));
    if (!around) return own.bulkUpdate(table, values, where, options, attributes);
    return around((call) =>
      update(call, values, where, (rows) => own.bulkUpdate(table, values, rows, call.options, attributes)),
    );
  };

  for (const name of ['increment', 'decrement'] as const) {
    statements[name] = async (model, table, where, amounts, extra, options) => {
      const around = await claim(model, options, changing(amounts));
      if (!around) return own[name](model, table, where, amounts, extra, options);
      return around((call) =>
        update(call, extra, where, (rows) => own[name](model, table, rows, amounts, extra, call.options)),
      );
    };
  }

  statements.delete = async (instance, table, where, options = {}) => {
    const around = await claim(instance.constructor, options, deleting);
    if (!around) return own.delete(instance, table, where, options);
    await destroyHookedChildren(instance, options);
    await around((call) => remove(call, where, () => own.delete(instance, table, where, call.options)));
    return [];
  };

  statements.bulkDelete = async (table, where, options = {}, model) => {
    const around = options.truncate ? null : await claim(model, options, deleting);
    if (!around) return own.bulkDelete(table, where, options, model);
    return around((call) => remove(call, where, () => own.bulkDelete(table, where, call.options, model)));
  };
}

/** Keeps validation from refusing new rows for lack of what they are about to be given. */
async function excuseBlanks(host: Host, owner: ModelClass, instances: Instance[], options: CallOptions): Promise<void> {
  const model = findModel((await host.know(transactionOf(host.app, options))).catalog, owner);
  const attributes = (model ? selfFilling(model) : []).flatMap((column) => attributesOf(owner).get(column) ?? []);
  const blank = attributes.filter((name) => instances.some(({ dataValues }) => isBlank(dataValues[name] as Cell)));
  const unasked = Object.keys(owner.getAttributes()).filter((name) => options.fields && !options.fields.includes(name));
  if (blank.length > 0) options.skip = [...(options.skip ?? unasked), ...blank];
}

export function addHooks(host: Host): void {
  const on = host.app.addHook.bind(host.app) as (name: string, hook: (...args: never[]) => unknown) => void;
  surroundStatements(host);
  on('beforeValidate', async (instance: Instance, options: CallOptions) => {
    if (instance.isNewRecord) await excuseBlanks(host, instance.constructor, [instance], options);
  });
  on('beforeBulkCreate', async (instances: Instance[], options: CallOptions & { validate?: boolean }) => {
    created.set(options, instances);
    if (options.validate && options.model) await excuseBlanks(host, options.model, instances, options);
  });
  on('beforeBulkUpdate', (options: CallOptions) => (options.rowsmith = 'write'));
  for (const name of ['beforeDestroy', 'beforeRestore'])
    on(name, (_instance: Instance, options: CallOptions) => (options.rowsmith = 'trash'));
  for (const name of ['beforeBulkDestroy', 'beforeBulkRestore'])
    on(name, (options: CallOptions) => (options.rowsmith = 'trash'));
}
