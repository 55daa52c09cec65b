import type { Model } from '@/db/model/types/types';
import { useStatus } from '../../kit/api/use-status';

/** Why nothing can be written to the model, or null when it can. */
export function useReadOnlyReason(model: Model | undefined): string | null {
  const status = useStatus();
  return status && model ? (status.readOnly ?? model.readOnly) : 'Connecting…';
}
