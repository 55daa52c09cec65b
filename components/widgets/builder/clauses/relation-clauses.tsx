import type { Model } from '@/db/model/types/types';
import { useCatalog } from '../../../kit/api/use-catalog';
import { AddButton } from '../../../kit/ui/buttons';
import { Chips } from '../../../kit/ui/chips';
import { listedRelations, relationChoice } from '../conditions/choices';
import { Picker, type Choice } from '../controls/picker';
import { own } from '../state/document';
import { modelsAlong } from '../state/fields';
import { readNames, writeNames } from '../state/selection';
import type { ClauseProps } from './clause';

function RelationList({
  name,
  label,
  model,
  form,
  edit,
  fresh,
}: ClauseProps & { name: '__with' | '__withCount'; label: string }) {
  const { byName } = useCatalog();
  const paths = readNames(own(form.document, name)) ?? [];
  const set = (next: string[]) => edit({ keys: { [name]: writeNames(next) } });

  const choicesFrom = (from: Model | undefined, prefix: string): Choice[] => {
    const relations = listedRelations(from).map((relation) => ({ relation, path: prefix + relation.name }));
    return [
      ...relations.map(({ relation, path }) => ({
        ...relationChoice(relation),
        checked: paths.includes(path),
        onPick: () => set(paths.includes(path) ? paths.filter((other) => other !== path) : [...paths, path]),
      })),
      ...relations.map(({ path }) => ({
        label: `Through ${path}`,
        section: 'Further',
        next: () => choicesFrom(modelsAlong(model, path, byName).at(-1), `${path}.`),
      })),
    ];
  };
  return (
    <>
      <Chips items={paths} nameOf={(path) => path} onChange={set} />
      <Picker
        label="Relations"
        defaultOpen={fresh}
        choices={() => choicesFrom(model, '')}
        trigger={<AddButton aria-label={label} />}
      />
    </>
  );
}

export function WithClause(props: ClauseProps) {
  return <RelationList name="__with" label="Add relation to load" {...props} />;
}

export function CountClause(props: ClauseProps) {
  return <RelationList name="__withCount" label="Add relation to count" {...props} />;
}
