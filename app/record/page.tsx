'use client';

import { useSearchParams } from 'next/navigation';
import { RecordScreen } from '@/components/screens/record/record-screen';

export default function RecordPage() {
  const params = useSearchParams();
  return <RecordScreen key={params.toString()} model={params.get('model') ?? ''} rowKey={params.get('key') ?? ''} />;
}
