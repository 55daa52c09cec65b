'use client';

import { useHoldDatabase } from '@/components/kit/api/shown-database';
import { useSearchParams } from '@/components/kit/navigation/location';
import { ImportScreen } from '@/components/screens/import/import-screen';

export default function ImportPage() {
  const params = useSearchParams();
  useHoldDatabase(params.has('file'));
  return <ImportScreen model={params.get('model')} upload={params.get('file')} />;
}
