'use client';

import { DiagramScreen } from '@/components/screens/diagram/diagram-screen';
import { readDiagramView } from '@/components/screens/diagram/view';
import { useSearchParams } from '@/components/kit/navigation/location';

export default function DiagramPage() {
  return <DiagramScreen view={readDiagramView(useSearchParams())} />;
}
