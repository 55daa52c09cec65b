import { deferred } from '../../../kit/ui/deferred';

/** The one part of an editor that is too heavy to come with the grid. */
export const ParentPicker = deferred(
  async () => (await import('../../../widgets/builder/foreign-key-picker')).ForeignKeyPicker,
);
