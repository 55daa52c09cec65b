'use client';

import { Overview } from '@/components/screens/overview/overview';

export default function OverviewPage() {
  return <Overview />;
}
