'use client';

import { ActionsScreen } from '@/components/screens/actions/actions-screen';
import { useSearchParams } from '@/components/kit/navigation/location';

export default function ActionsPage() {
  return <ActionsScreen name={useSearchParams().get('action')} />;
}
