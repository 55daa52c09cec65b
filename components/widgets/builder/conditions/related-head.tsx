import type { Comparison } from '@/db/base/syntax/operators';
import { useCatalog } from '../../../kit/api/use-catalog';
import { WordSelect } from '../../../kit/ui/buttons';
import { TypedInput } from '../controls/typed-input';
import { COUNT, modelsAlong } from '../state/fields';
import { newGroup, type Related } from '../state/tree';
import { textOf, valueFrom } from '../state/typed-values';
import type { NodeProps } from './node-row';
import { RelationPath } from './relation-path';
import { isParameter, ValueInput } from './value-input';

const MODES: { value: Comparison | 'some' | 'none'; label: string }[] = [
  { value: 'some', label: 'has' },
  { value: 'none', label: 'has no' },
  { value: '>=', label: 'has at least' },
  { value: '<=', label: 'has at most' },
  { value: '=', label: 'has exactly' },
  { value: '>', label: 'has more than' },
  { value: '<', label: 'has fewer than' },
  { value: '!=', label: 'has other than' },
];

const TRASH = [
  { value: 'live', label: 'live' },
  { value: 'with', label: 'live or trashed' },
  { value: 'only', label: 'trashed' },
] as const;

/** How many related rows there must be, and along which relations. */
export function RelatedHead({ node, source, onChange }: NodeProps<Related>) {
  const { byName } = useCatalog();
  const { count } = node;
  const endOf = (path: string) => modelsAlong(source.model, path, byName).at(-1);
  const number = count && {
    label: 'Number of rows',
    value: count.value,
    onChange: (value: typeof count.value) => onChange({ ...node, count: { ...count, value } }),
  };
  return (
    <>
      <WordSelect
        label="How many"
        options={MODES}
        value={node.without ? 'none' : (count?.op ?? 'some')}
        onChange={(op) =>
          onChange({
            ...node,
            without: op === 'none',
            count: op === 'some' || op === 'none' ? undefined : { op, value: count?.value ?? 2 },
          })
        }
      />
      {number &&
        (isParameter(number.value) ? (
          <ValueInput field={{ type: COUNT }} {...number} />
        ) : (
          <TypedInput
            inputMode="numeric"
            className="w-12"
            print={textOf}
            read={(text) => valueFrom(text, COUNT)}
            {...number}
          />
        ))}
      {node.trashed && (
        <WordSelect<(typeof TRASH)[number]['value']>
          label="Trashed related rows"
          options={TRASH}
          value={node.trashed}
          onChange={(trashed) => onChange({ ...node, trashed: trashed === 'live' ? undefined : trashed })}
        />
      )}
      <RelationPath
        model={source.model}
        path={node.path}
        extendable={node.where.children.length === 0}
        onChange={(path) => {
          const keepsRows = endOf(node.path) === undefined || endOf(path) === endOf(node.path);
          onChange({ ...node, path, where: keepsRows ? node.where : newGroup() });
        }}
      />
    </>
  );
}
