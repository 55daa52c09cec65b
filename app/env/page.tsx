'use client';

import { EnvScreen } from '@/components/screens/env/env-screen';
import { useSearchParams } from '@/components/kit/navigation/location';

export default function EnvPage() {
  const params = useSearchParams();
  return <EnvScreen file={params.get('file') || undefined} mode={params.get('mode') === 'text' ? 'text' : 'table'} />;
}
