'use client';

import { TracesScreen } from '@/components/screens/traces/traces-screen';

export default function TracesPage() {
  return <TracesScreen />;
}
