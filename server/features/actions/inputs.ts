import * as z from 'zod';
import { byName, selectionInput, valueInput } from '../../services/rows/inputs';

const target = z.union([z.object({ keys: z.array(byName(valueInput)) }), selectionInput.omit({ model: true })]);

export const runInput = z.object({ name: z.string(), params: byName(z.string()), target: target.optional() });

export const makeInput = z.object({
  kind: z.enum(['action', 'plugin', 'model', 'query']),
  name: z.string(),
  /** The model that an action belongs to, or that a query reads. */
  model: z.string().optional(),
});
