'use client';

import { useSearchParams } from '@/components/kit/navigation/location';
import { MaintenanceScreen } from '@/components/screens/maintenance/maintenance-screen';
import { readMaintenanceView } from '@/components/screens/maintenance/maintenance-url';

export default function MaintenancePage() {
  return <MaintenanceScreen view={readMaintenanceView(useSearchParams())} />;
}
