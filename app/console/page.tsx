'use client';

import { useSearchParams } from 'next/navigation';
import { ConsoleScreen } from '@/components/screens/console/console-screen';

export default function ConsolePage() {
  const linked = useSearchParams().get('sql');
  return <ConsoleScreen key={linked} linked={linked} />;
}
