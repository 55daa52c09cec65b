'use client';

import { useSearchParams } from 'next/navigation';
import { useHoldDatabase } from '@/components/kit/api/shown-database';
import { ImportScreen } from '@/components/screens/import/import-screen';

export default function ImportPage() {
  const params = useSearchParams();
  useHoldDatabase(params.has('file'));
  return <ImportScreen model={params.get('model')} upload={params.get('file')} />;
}
