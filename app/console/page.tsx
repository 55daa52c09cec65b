'use client';

import { ConsoleScreen } from '@/components/screens/console/console-screen';
import { useSearchParams } from '@/components/kit/navigation/location';

export default function ConsolePage() {
  const linked = useSearchParams().get('sql');
  return <ConsoleScreen key={linked} linked={linked} />;
}
