import * as z from 'zod';
import { byAttribute } from '../../../db/model/types/attributes';
import { deleteChange, restoreChange, updateChange } from '../../../db/tools/edit/bulk';
import { editChange } from '../../../db/tools/edit/edit';
import { linkChange } from '../../../db/tools/edit/link';
import type { ChangeDefinition } from '../../../db/write/draft/definition';
import { DEFAULT, type Values } from '../../../db/write/draft/inputs';
import type { Connection } from '../../project/connection';
import { byName, selectionInput, valueInput } from '../rows/inputs';
import { History } from './history';

const values = byName(valueInput);
const inputs = byName(z.union([valueInput, z.object({ default: z.literal(true) }).transform(() => DEFAULT)]));

/** An edit of rows, or an undo, as JSON. */
export const changeInput = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('edit'),
    model: z.string(),
    updates: z.array(z.object({ key: values, set: inputs, loaded: values.optional() })).optional(),
    inserts: z.array(z.object({ values: inputs, copyOf: values.optional() })).optional(),
    deletes: z.array(values).optional(),
    restores: z.array(values).optional(),
    seen: z.array(z.object({ key: values, loaded: values })).optional(),
    force: z.boolean().optional(),
  }),
  selectionInput.extend({ kind: z.literal('update'), set: inputs }),
  selectionInput.extend({ kind: z.literal('delete'), force: z.boolean().optional() }),
  selectionInput.extend({ kind: z.literal('restore') }),
  z.object({
    kind: z.literal('link'),
    model: z.string(),
    key: values,
    relation: z.string(),
    mode: z.enum(['attach', 'detach', 'sync']),
    targets: z.array(z.object({ key: values, pivot: inputs.optional() })),
    existing: z.enum(['update', 'ignore']).optional(),
  }),
  z.object({ kind: z.literal('undo'), id: z.string() }),
]);

/** The input has the real names of columns. They become attributes, since an alias may give one to another column. */
export async function changeOf(connection: Connection, input: z.output<typeof changeInput>): Promise<ChangeDefinition> {
  if (input.kind === 'undo') return (await History.of(connection)).undo(input.id);
  const catalog = await connection.catalog();
  const model = catalog.find(input.model);
  const named = (values: Values, owner = model) => (owner ? byAttribute(owner, values) : values);
  switch (input.kind) {
    case 'edit':
      return editChange({
        ...input,
        updates: input.updates?.map((update) => ({ ...update, set: named(update.set) })),
        inserts: input.inserts?.map((insert) => ({ ...insert, values: named(insert.values) })),
      });
    case 'update':
      return updateChange(input, named(input.set));
    case 'delete':
      return deleteChange(input, input.force);
    case 'restore':
      return restoreChange(input);
    case 'link': {
      const pivot = catalog.find(model?.relations.find(({ name }) => name === input.relation)?.hops[0].model ?? '');
      const targets = input.targets.map((target) => ({ ...target, pivot: named(target.pivot ?? {}, pivot) }));
      return linkChange({ ...input, targets });
    }
  }
}
