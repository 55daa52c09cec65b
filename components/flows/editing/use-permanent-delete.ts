import type { Model } from '@/db/model/types/types';
import { useCatalog } from '../../kit/api/use-catalog';

/** Whether Delete and Delete permanently can differ: the model has a trash, or a delete may meet one that is unusable. */
export function useOffersPermanentDelete({ softDelete }: Model): boolean {
  const { models } = useCatalog();
  return softDelete !== null || models.some(({ trashProblem }) => trashProblem !== null);
}
