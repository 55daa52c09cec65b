'use client';

import { useSearchParams } from 'next/navigation';
import { ActionsScreen } from '@/components/screens/actions/actions-screen';

export default function ActionsPage() {
  return <ActionsScreen name={useSearchParams().get('action')} />;
}
