'use client';

import { useSearchParams } from 'next/navigation';
import { HistoryScreen } from '@/components/screens/history/history-screen';

export default function HistoryPage() {
  return <HistoryScreen id={useSearchParams().get('id')} />;
}
