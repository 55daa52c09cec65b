'use client';

import { useHoldDatabase } from '@/components/api/shown-database';
import { ImportScreen } from '@/components/import/import-screen';
import { useSearchParams } from '@/components/navigation/location';

export default function ImportPage() {
  const params = useSearchParams();
  useHoldDatabase(params.has('file'));
  return <ImportScreen model={params.get('model')} upload={params.get('file')} />;
}
