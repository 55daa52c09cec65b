'use client';

import { useHoldDatabase } from '@/components/kit/api/shown-database';
import { ImportScreen } from '@/components/screens/import/import-screen';
import { useSearchParams } from '@/components/kit/navigation/location';

export default function ImportPage() {
  const params = useSearchParams();
  useHoldDatabase(params.has('file'));
  return <ImportScreen model={params.get('model')} upload={params.get('file')} />;
}
