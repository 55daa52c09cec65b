'use client';

import { useSearchParams } from 'next/navigation';
import { DiagramScreen } from '@/components/screens/diagram/diagram-screen';
import { readDiagramView } from '@/components/screens/diagram/view';

export default function DiagramPage() {
  return <DiagramScreen view={readDiagramView(useSearchParams())} />;
}
