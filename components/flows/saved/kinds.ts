import { Bookmark, Columns3, ListFilter } from 'lucide-react';

export const KINDS = {
  query: { label: 'Query', noun: 'query', icon: Bookmark, purpose: 'The whole query, listed in the sidebar.' },
  scope: {
    label: 'Scope',
    noun: 'scope',
    icon: ListFilter,
    purpose: 'Only the conditions, to combine with others in any query of this model.',
  },
  columnSet: {
    label: 'Column set',
    noun: 'column set',
    icon: Columns3,
    purpose: 'Only the columns that are chosen or shown, to pick in any query of this model.',
  },
};
