'use client';

import { useSearchParams } from '@/components/kit/navigation/location';
import { ActionsScreen } from '@/components/screens/actions/actions-screen';

export default function ActionsPage() {
  return <ActionsScreen name={useSearchParams().get('action')} />;
}
