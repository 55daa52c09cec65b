'use client';

import { HistoryScreen } from '@/components/screens/history/history-screen';
import { useSearchParams } from '@/components/kit/navigation/location';

export default function HistoryPage() {
  return <HistoryScreen id={useSearchParams().get('id')} />;
}
