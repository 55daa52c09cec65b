'use client';

import { useSearchParams } from 'next/navigation';
import { EnvScreen } from '@/components/screens/env/env-screen';

export default function EnvPage() {
  const params = useSearchParams();
  return <EnvScreen file={params.get('file') || undefined} mode={params.get('mode') === 'text' ? 'text' : 'table'} />;
}
