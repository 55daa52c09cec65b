'use client';

import { SearchX } from 'lucide-react';
import { useEffect } from 'react';
import { useSearchParams } from 'next/navigation';
import { useSavedQueries } from '@/components/flows/saved/use-saved-queries';
import { readError } from '@/components/kit/api/read-error';
import { useCatalog } from '@/components/kit/api/use-catalog';
import { readBrowseView } from '@/components/kit/navigation/urls';
import { useNavigate } from '@/components/kit/navigation/use-navigate';
import { EmptyState, LoadingState } from '@/components/kit/ui/states';
import { BrowseScreen } from '@/components/screens/browse/browse-screen';

/** A class's name in the address gives way to its table's, which the rest of the screen goes by. */
function useTableName(given: string | null): void {
  const navigate = useNavigate();
  const { models, byName } = useCatalog();
  const named = models.filter(({ classes }) => classes.some((name) => `\\${name}`.endsWith(`\\${given ?? ''}`)));
  const table = named.length === 1 && !byName.has(given ?? '') ? named[0]?.name : undefined;
  useEffect(() => {
    if (table === undefined) return;
    const search = new URLSearchParams(location.search);
    search.set('model', table);
    navigate(`/browse?${search.toString()}`, { replace: true });
  }, [table, navigate]);
}

export default function BrowsePage() {
  const search = useSearchParams();
  useTableName(search.get('model'));
  const name = search.get('query');
  const queries = useSavedQueries();
  const saved = queries.data?.find((query) => query.name === name);
  if (name !== null && !saved) {
    if (queries.isFetching) return <LoadingState />;
    return (
      <EmptyState icon={<SearchX />} title={`There is no saved query "${name}"`}>
        {queries.error ? readError(queries.error).message : 'Saved queries are kept in rowsmith.json.'}
      </EmptyState>
    );
  }
  const view = readBrowseView(search, saved);
  return <BrowseScreen key={view.model} view={view} />;
}
