'use client';

import { useSearchParams } from '@/components/kit/navigation/location';
import { HistoryScreen } from '@/components/screens/history/history-screen';

export default function HistoryPage() {
  return <HistoryScreen id={useSearchParams().get('id')} />;
}
