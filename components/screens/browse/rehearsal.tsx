import { useEffect, useState } from 'react';
import type { GridColumn, GridRow } from '@/db/base/values/grid-types';
import { TabList, TabPanel, Tabs } from '../../kit/ui/segmented';
import { Grid } from '../../widgets/grid/grid';
import { NO_LAYOUT } from '../../widgets/grid/layout';
import { ColumnPicker } from './column-picker';
import { Pager } from './pager';

const AFTER_MS = 300;

const COLUMNS = (['integer', 'integer', 'text', 'datetime'] as const).map((kind, at): GridColumn => ({
  name: `_${at}`,
  column: `_${at}`,
  kind,
  type: '_',
}));
const ROWS = Array.from({ length: 30 }, (_, id): GridRow => {
  const links = [null, { model: '_', key: { id }, label: '_' }, null, null];
  return { key: { id }, values: [id, id, '_', null], links, trashed: false };
});
const ignore = () => {};

/**
 * Draws a grid once, out of sight and while the browser is idle. Its first drawing has code to compile, which
 * would otherwise stand between the first click and its rows. It asks the database nothing.
 */
export function Rehearsal() {
  const [drawing, setDrawing] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setDrawing(true), AFTER_MS);
    return () => clearTimeout(timer);
  }, []);
  useEffect(() => {
    const frame = drawing ? requestAnimationFrame(() => setDrawing(false)) : 0;
    return () => cancelAnimationFrame(frame);
  }, [drawing]);
  if (!drawing) return null;
  return (
    <Tabs value="_" inert aria-hidden className="invisible absolute inset-0 flex flex-col">
      <TabList label="_" value="_" options={[{ value: '_', label: '_' }]} />
      <ColumnPicker model="" columns={COLUMNS} />
      <TabPanel value="_" className="flex min-h-0 flex-1 flex-col">
        <Grid label="_" columns={COLUMNS} rows={ROWS} layout={NO_LAYOUT} onLayout={ignore} hrefOf={() => '/'} view="" />
      </TabPanel>
      <Pager page={undefined} number={1} size={100} onPage={ignore} onSize={ignore} />
    </Tabs>
  );
}
