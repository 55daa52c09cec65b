import { isDeepStrictEqual } from 'node:util';
import { RowsmithError } from '../../base/errors/errors';
import { isObject } from '../../base/errors/json';
import { suggest } from '../../base/values/suggest';
import { attributesOf, type App, type Instance, type Values } from './internals';
import type { InstanceLike, InTransaction } from './outlines';
import { attributeNamed } from './renaming';

type Remembering = Pick<Instance, '_options' | '_previousDataValues'>;

/** By the instance's options, which a reload replaces. */
const loadedValues = new WeakMap<Instance['_options'], Values>();

/** A save makes Sequelize forget what an instance was loaded with. */
function remember(instance: Remembering): Values {
  const values = loadedValues.get(instance._options) ?? { ...instance._previousDataValues };
  loadedValues.set(instance._options, values);
  return values;
}

export function rememberLoadedValues(app: App): void {
  app.addHook('beforeUpdate', (instance) => void remember(instance as unknown as Remembering));
}

function stored(given: InstanceLike): Instance {
  if ((given as Partial<InstanceLike> | null)?.isNewRecord === false) return given as never;
  throw new RowsmithError('USAGE', 'Expected an instance that was loaded from the database, or has been saved.');
}

/**
 * Saves just these values, or just these attributes as they are. The instance's other changes stay unsaved. `silent`
 * leaves `updatedAt` alone.
 */
export async function updateOnly<Given extends InstanceLike>(
  given: Given,
  values: Record<string, unknown> | readonly string[],
  options: InTransaction & { silent?: boolean } = {},
): Promise<Given> {
  const instance = stored(given);
  const attributes = Object.keys(instance.constructor.getAttributes());
  const fields = (isObject(values) ? Object.keys(values) : values).map((name) => {
    const attribute = attributeNamed(instance.constructor, name);
    if (attributes.includes(attribute)) return attribute;
    throw new RowsmithError(
      'INVALID_VALUE',
      `${instance.constructor.name} has no attribute "${name}".${suggest(name, attributes)}`,
    );
  });
  remember(instance);
  if (isObject(values)) instance.set(values);
  await instance.save({ ...(options as object), fields });
  return given;
}

/** Gives the instance and its row the values that it was loaded with. It writes those that differ. */
export async function saveOriginal<Given extends InstanceLike>(
  given: Given,
  options: InTransaction = {},
): Promise<Given> {
  const instance = stored(given);
  const owner = instance.constructor;
  const loaded = remember(instance);
  const current = await owner
    .unscoped()
    .findOne({ ...(options as object), where: instance.where() as never, paranoid: false });
  if (!current) throw new RowsmithError('NOT_FOUND', `The row of this ${owner.name} has been deleted.`);
  const { version } = owner.options;
  const names = [...attributesOf(owner).values()].filter((name) => Object.hasOwn(loaded, name));
  const counter = version === true ? 'version' : version;
  const fields = names.filter((name) => name !== counter && !isDeepStrictEqual(loaded[name], current.dataValues[name]));
  for (const name of names) {
    instance._previousDataValues[name] = current.dataValues[name];
    // Optimistic locking counts this save like any other.
    instance.dataValues[name] = name === counter ? instance.dataValues[name] : loaded[name];
    instance.changed(name as never, fields.includes(name));
  }
  if (fields.length > 0) await instance.save({ ...(options as object), fields });
  return given;
}
