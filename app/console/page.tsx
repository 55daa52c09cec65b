'use client';

import { useSearchParams } from '@/components/kit/navigation/location';
import { ConsoleScreen } from '@/components/screens/console/console-screen';

export default function ConsolePage() {
  const linked = useSearchParams().get('sql');
  return <ConsoleScreen key={linked} linked={linked} />;
}
