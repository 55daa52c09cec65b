import {
  ArrowDownUp,
  Columns3,
  Combine,
  Funnel,
  Group,
  Hash,
  ListEnd,
  ListOrdered,
  ListTree,
  SkipForward,
  SquareStack,
  TableColumnsSplit,
  Trash2,
  type LucideIcon,
} from 'lucide-react';
import type { ComponentType } from 'react';
import { ConditionEditor } from '../condition-editor';
import { isScalar, type Json } from '../state/document';
import type { ClauseKey } from '../state/query-form';
import { isSlot } from '../state/read-tests';
import { readNames, readSort } from '../state/selection';
import type { ClauseProps } from './clause';
import { JoinClause } from './join-clause';
import { KeyOrderClause, SortClause } from './order-clauses';
import { CountClause, WithClause } from './relation-clauses';
import { GroupClause, SelectClause } from './select-clause';
import { ColumnSetClause, CursorClause, LimitClause, PageClause, TrashClause } from './setting-clauses';

type Context = Pick<ClauseProps, 'model' | 'form' | 'outline'>;

export interface Clause {
  keys: [ClauseKey, ...ClauseKey[]];
  /** In the margin, and on the button or menu item that adds it. */
  word: string;
  title: string;
  icon: LucideIcon;
  Editor: ComponentType<ClauseProps>;
  /** Whether the editor has controls for what a key holds. */
  shows: (json: Json, context: Context) => boolean;
  /** Where it is offered. */
  offer: (context: Context) => 'button' | 'menu' | null;
  /** The rows of a clause that lays out its own lines. */
  rows?: (context: Context) => number;
}

function HavingClause({ form, outline, edit, fresh }: ClauseProps) {
  const group = form.having.value;
  return (
    group && (
      <ConditionEditor
        word="Having"
        defaultOpen={fresh}
        source={{ ...outline.results, grouped: true }}
        group={group}
        onChange={(having) => edit({ having })}
      />
    )
  );
}

const button = () => 'button' as const;
const menu = () => 'menu' as const;
const menuIf = (test: (context: Context) => boolean) => (context: Context) => (test(context) ? menu() : null);
const names = (json: Json) => readNames(json) !== null;
const hasRelations = menuIf(({ model }) => model.relations.length > 0);

/** Everything but the filter, in the order that it is shown. */
export const CLAUSES: Clause[] = [
  {
    keys: ['__joins'],
    word: 'Join',
    title: 'Join',
    icon: Combine,
    Editor: JoinClause,
    offer: button,
    shows: (_, { form }) => form.joins.value !== null,
    rows: ({ form }) => form.joins.value?.length ?? 0,
  },
  {
    keys: ['__select'],
    word: 'Columns',
    title: 'Columns',
    icon: Columns3,
    Editor: SelectClause,
    offer: button,
    shows: (_, { outline }) => outline.select !== null,
  },
  {
    keys: ['__columns'],
    word: 'Set',
    title: 'Column set',
    icon: TableColumnsSplit,
    Editor: ColumnSetClause,
    offer: menuIf(({ model }) => Object.keys(model.columnSets).length > 0),
    shows: (json) => typeof json === 'string',
  },
  {
    keys: ['__with'],
    word: 'Load',
    title: 'Load relations',
    icon: ListTree,
    Editor: WithClause,
    offer: hasRelations,
    shows: names,
  },
  {
    keys: ['__withCount'],
    word: 'Count',
    title: 'Count relations',
    icon: Hash,
    Editor: CountClause,
    offer: hasRelations,
    shows: names,
  },
  {
    keys: ['__groupBy'],
    word: 'Group by',
    title: 'Group by',
    icon: Group,
    Editor: GroupClause,
    offer: button,
    shows: names,
  },
  {
    keys: ['__having'],
    word: 'Having',
    title: 'Having',
    icon: Funnel,
    Editor: HavingClause,
    offer: ({ outline }) => (outline.results.grouped ? 'button' : null),
    shows: (_, { form }) => form.having.value !== null,
    rows: ({ form }) => form.having.value?.children.length ?? 0,
  },
  {
    keys: ['__orderBy'],
    word: 'Sort',
    title: 'Sort',
    icon: ArrowDownUp,
    Editor: SortClause,
    offer: button,
    shows: (json) => readSort(json) !== null,
  },
  {
    keys: ['__inOrder'],
    word: 'In order',
    title: 'Order by a list of keys',
    icon: ListOrdered,
    Editor: KeyOrderClause,
    offer: menuIf(({ model }) => model.key.length === 1),
    shows: (json) => Array.isArray(json) && json.every(isSlot),
  },
  {
    keys: ['__limit', '__offset'],
    word: 'Limit',
    title: 'Limit',
    icon: ListEnd,
    Editor: LimitClause,
    offer: button,
    shows: isScalar,
  },
  {
    keys: ['__paginate', '__page'],
    word: 'Pages',
    title: 'Numbered pages',
    icon: SquareStack,
    Editor: PageClause,
    offer: menu,
    shows: isScalar,
  },
  {
    keys: ['__cursorPaginate', '__cursor'],
    word: 'Cursor',
    title: 'Pages by cursor',
    icon: SkipForward,
    Editor: CursorClause,
    offer: menu,
    shows: isScalar,
  },
  {
    keys: ['__trashed'],
    word: 'Trashed',
    title: 'Trashed rows',
    icon: Trash2,
    Editor: TrashClause,
    offer: menuIf(({ model }) => model.softDelete !== null),
    shows: (json) => json === 'with' || json === 'only',
  },
];
